#pragma once

#include "core/formats/community_layout.hpp"
#include "core/formats/files/output_file.hpp"
#include "core/formats/format.hpp"
#include "core/formats/reading/ids/labels.hpp"
#include "core/graph/memberships.hpp"
#include "core/storage/context.hpp"

// Files with a line for each node.

namespace lfrgen {

class Digest;

/// The first name that the format cannot spell.
std::optional<std::string_view> unfit_name(const Format& format, const NodeLabels& labels);
/// Whether a file of this format cannot show the nodes' own ids.
bool needs_id_map(const Format& format, const NodeLabels& labels, Node nodes);
/// The ids for a file of communities beside one of this format, or null if it goes by places.
const NodeLabels* ids_beside(const Format& format, const NodeLabels& labels, Node nodes);
/// Each node's id in a file of this format, its own, and its side if it has one. The file may have
/// many `copies` of the nodes.
void write_id_map(const Format& format, const NodeLabels& labels, Node nodes, OutputFile& file,
                  Node copies = 1);

/// How a file of communities is written.
struct CommunityFile {
  CommunityLayout layout = CommunityLayout::kNodes;
  /// From 1 and with a tab, as the original generator does.
  bool as_original = false;
  /// The nodes' own ids; without them they go by their places.
  const NodeLabels* labels = nullptr;
  /// With `as_original`: whether each line ends with a blank.
  bool has_last_blank = true;
  /// The communities' own names, for the lines of nodes.
  const Dictionary* names = nullptr;
};

/// A line for each node, or for each community from 0 to the last. The latter takes a word for each
/// seat of one copy. A node in no community is followed by the blank alone.
void write_communities(CopiedMemberships memberships, const CommunityFile& style, OutputFile& file,
                       Progress& progress);

/// Degrees or community sizes, one a line. `digest` sees the bytes.
void write_values(std::span<const std::uint32_t> values, OutputFile& file, Digest& digest);

}  // namespace lfrgen
