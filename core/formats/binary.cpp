// Two 32-bit ids for each edge, and nothing else.

#include "core/formats/files/little_endian.hpp"
#include "core/formats/reading/graph/arcs.hpp"
#include "core/formats/writing/graph_writer.hpp"

namespace lfrgen {
namespace {

void parse_binary(InputFile& file, Arcs& arcs) {
  constexpr std::size_t kPair = 2 * sizeof(Node);
  for (std::string_view bytes; !(bytes = file.bytes.peek(kPair)).empty(); file.bytes.skip(kPair)) {
    if (bytes.size() < kPair) {
      refuse(
          "{}, byte {}: the file ends inside an edge. It is truncated, or does not hold pairs of "
          "32-bit ids; see --input-format",
          file.name, kPair * arcs.size());
    }
    const Node from = arcs.code_of_number(load_node(bytes.data()), kTail);
    arcs.add(from, arcs.code_of_number(load_node(bytes.data() + sizeof(Node)), kHead));
  }
}

std::string_view format_binary(GraphWriter::Chunk& chunk, const NodeLabels& labels) {
  char* out = room_for(chunk.text, chunk.edges.size_bytes());
  for (const Edge edge : chunk.edges) {
    for (const Node node : {first(edge), second(edge)}) {
      const auto id = static_cast<Node>(labels.number(node));
      std::memcpy(out, &id, sizeof id);
      out += sizeof id;
    }
  }
  return chunk.text_until(out);
}

void write_binary(GraphWriter& writer) {
  writer.write("");
  writer.write_chunks(
      [&](GraphWriter::Chunk& chunk) { return format_binary(chunk, writer.labels()); },
      [](std::span<const Edge> edges) { return edges.size_bytes(); });
}

}  // namespace

constinit const Format kBinary{
    .name = "binary",
    .description = "pairs of 32-bit ids",
    .extension = ".bin",
    .telling_endings = {".bin"},
    .ids = Format::Ids::k32Bits,
    .read_bytes = parse_binary,
    .write = write_binary,
    .expected_bytes = [](Node /*nodes*/, Count edges) { return 2 * sizeof(Node) * edges; },
};

}  // namespace lfrgen
