// The original generator's network.dat: every edge in both directions and every arc once, from 1,
// with tabs.

#include "core/formats/reading/edge_lists/edge_list_parser.hpp"
#include "core/formats/writing/pairs.hpp"

namespace lfrgen {
namespace {

void write_arcs(GraphWriter& writer) {
  writer.write("");
  writer.write_chunks([](GraphWriter::Chunk& chunk) { return format_pairs(chunk, '\t', 1); });
}

}  // namespace

constinit const Format kLfr{
    .name = "lfr",
    .description = "the original generator's network",
    .extension = ".dat",
    .telling_endings = {"/network.dat"},
    .ids = Format::Ids::kPlacesFromOne,
    .weighs = Format::Weighs::kAny,
    .lists_both_directions = true,
    .is_original = true,
    .why_not_bipartite = "it has no way to tell two sides apart",
    .read_text = parse_edge_list,
    .write = write_arcs,
    .expected_bytes = [](Node nodes, Count edges) { return bytes_of_pairs(nodes, 2 * edges); },
};

}  // namespace lfrgen
