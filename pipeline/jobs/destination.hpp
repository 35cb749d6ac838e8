#pragma once

#include "core/formats/writing/graph_writer.hpp"
#include "core/graph/degree_sequence.hpp"
#include "pipeline/api/lfrgen.hpp"

namespace lfrgen {

class Session;

/// Hands a graph to a caller's callback, under its own ids.
void hand_over(SortedGraph graph, const EdgeCallback& callback, Progress& progress);

/// Writes a graph, and beside it the file NAME.map if the format cannot hold the nodes' own ids.
void write_with_ids(SortedGraph graph, FileType type, OutputFile& file, Outputs& outputs,
                    Session& session, Context context);

/// Warns if the format will lose the nodes of degree 0.
void warn_of_isolated_nodes(const DegreeSequence& degrees, const Format* format, Session& session);

/// What a file will take on disk, or 0 if that is unknown or it is a stream.
Count foreseeable_bytes(FileType type, const std::string& path, Node nodes, Count edges);

}  // namespace lfrgen
