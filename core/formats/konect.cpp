// KONECT's edge list, whose first comment says the kind of graph. Each side counts from 1.

#include "core/formats/reading/edge_lists/edge_list_parser.hpp"
#include "core/formats/writing/pairs.hpp"

namespace lfrgen {
namespace {

std::string_view weights_of(const GraphWriter& writer) {
  if (!writer.is_weighted()) return "unweighted";
  return writer.weight_range().is_positive() ? "posweighted" : "weighted";
}

void write_konect(GraphWriter& writer) {
  const GraphShape& shape = writer.shape();
  const std::string_view one_side = writer.is_directed() ? "asym" : "sym";
  writer.write(fmt::format("% {} {}\n% {} {} {}\n", writer.is_bipartite() ? "bip" : one_side,
                           weights_of(writer), shape.edges, shape.tails(), shape.heads()));
  writer.write_chunks([&](GraphWriter::Chunk& chunk) {
    count_sides_apart(chunk, shape.rows);
    return format_pairs(chunk, ' ', 1);
  });
}

}  // namespace

constinit const Format kKonect{
    .name = "konect",
    .description = "a KONECT edge list",
    .extension = ".txt",
    .ids = Format::Ids::kPlacesFromOne,
    .weighs = Format::Weighs::kAny,
    .read_text = parse_edge_list,
    .write = write_konect,
    .expected_bytes = bytes_of_pairs,
};

}  // namespace lfrgen
