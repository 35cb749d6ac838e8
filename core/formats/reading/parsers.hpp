#pragma once

#include "core/formats/reading/arcs.hpp"
#include "core/formats/text/table.hpp"

// One parser for each format. Each reads to the end of the file, or throws InputError.

namespace lfrgen {

/// `names` says whether ids are names rather than numbers.
void parse_edge_list(TextFile& file, Choice header, Choice names, Arcs& arcs);
void parse_metis(TextFile& file, Arcs& arcs);
void parse_matrix_market(TextFile& file, Arcs& arcs);
void parse_binary(InputFile& file, Arcs& arcs);
void parse_thrill(InputFile& file, Arcs& arcs);

/// Whether a file without a telling name is METIS rather than an edge list.
bool looks_like_metis(const TextFile::Sample& sample);
/// Whether a binary file without a telling name is Thrill's format rather than raw pairs.
bool looks_like_thrill(std::string_view start, bool whole_file);

}  // namespace lfrgen
