// Thrill's binary format: for each node, the number of its later neighbours and their ids.

#include "core/formats/files/little_endian.hpp"
#include "core/formats/reading/graph/arcs.hpp"
#include "core/formats/writing/graph_writer.hpp"

namespace lfrgen {
namespace {

/// Takes a count off `bytes`: seven bits a byte, the lowest first. Fails if it is cut or too large.
std::optional<Count> take_varint(std::string_view& bytes) {
  Count value = 0;
  for (unsigned shift = 0; shift < 35 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    value |= Count{byte & 0x7fU} << shift;
    if (byte < 0x80) return value <= kMaxNodes ? std::optional(value) : std::nullopt;
  }
  return std::nullopt;
}

void parse_thrill(InputFile& file, Arcs& arcs) {
  // Parts count as Thrill's unless they are text, but shards may have any format.
  const std::string_view hint = file.first_path.ends_with(".bin.part-00000")
                                    ? ". For pairs of ids, pass --input-format binary"
                                    : "";
  Count nodes = 0;
  Count needed = 0;
  for (std::string_view bytes; !(bytes = file.bytes.peek(5)).empty(); ++nodes) {
    const std::size_t before = bytes.size();
    const auto count = take_varint(bytes);
    if (!count || nodes == kMaxNodes) {
      refuse(
          "{}: node {} has no valid neighbour count. The file is truncated, or is not in Thrill's "
          "format{}",
          file.name, nodes, hint);
    }
    file.bytes.skip(before - bytes.size());
    arcs.progress().check_at(nodes);
    for (Count i = 0; i < *count; ++i, file.bytes.skip(sizeof(Node))) {
      bytes = file.bytes.peek(sizeof(Node));
      if (bytes.size() < sizeof(Node)) {
        refuse("{} is truncated: it ends after {} of the {} neighbours of node {}{}", file.name, i,
               *count, nodes, hint);
      }
      const Node neighbour = load_node(bytes.data());
      needed = std::max(needed, Count{neighbour} + 1);
      arcs.add(static_cast<Node>(nodes), neighbour);
    }
  }
  if (needed > nodes)
    refuse("{} names node {}, but ends after {} nodes. Is it truncated, or a part missing?{}",
           file.name, needed - 1, nodes, hint.substr(hint.empty() ? 0 : 1));
  arcs.ids().set_positions(static_cast<Node>(nodes));
}

bool looks_like_thrill(std::string_view start, bool whole_file) {
  Count nodes = 0;
  Count largest = 0;
  for (; !start.empty(); ++nodes) {
    const auto count = take_varint(start);
    if (!count || *count * sizeof(Node) > start.size())
      return !whole_file && nodes > 16 && largest < kMaxNodes / 8;
    for (Count i = 0; i < *count; ++i, start.remove_prefix(sizeof(Node))) {
      const Node neighbour = load_node(start.data());
      if (neighbour == nodes) return false;
      largest = std::max<Count>(largest, neighbour);
    }
  }
  return largest < (whole_file ? nodes : kMaxNodes / 8);
}

void write_thrill(GraphWriter& writer) {
  writer.write("");
  writer.write_rows([](Node /*node*/, const GraphWriter::Row& row, std::string& bytes) {
    std::size_t count = row.heads.size();
    for (; count >= 0x80; count >>= 7) bytes += static_cast<char>(count | 0x80);
    bytes += static_cast<char>(count);
    if (!row.heads.empty())
      bytes.append(reinterpret_cast<const char*>(row.heads.data()),
                   sizeof(Node) * row.heads.size());
  });
}

}  // namespace

constinit const Format kThrill{
    .name = "thrill",
    .description = "Thrill's binary format",
    .extension = ".thrill",
    .telling_endings = {".thrill", ".part-00000"},
    .ids = Format::Ids::kPlacesFromZero,
    .holds_isolated_nodes = true,
    .parts = Format::Parts::kRows,
    .why_not_directed = "it lists every edge at its earlier end",
    .why_not_bipartite = "it has no way to tell two sides apart",
    .read_bytes = parse_thrill,
    .resembles_bytes = looks_like_thrill,
    .write = write_thrill,
    .expected_bytes = [](Node nodes, Count edges) { return sizeof(Node) * edges + nodes; },
};

}  // namespace lfrgen
