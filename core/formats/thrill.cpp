#include <bit>
#include <cstring>

#include "core/formats/reading/parsers.hpp"

namespace lfrgen {
namespace {

static_assert(std::endian::native == std::endian::little);

Node load_node(const char* bytes) {
  Node node = 0;
  std::memcpy(&node, bytes, sizeof node);
  return node;
}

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

}  // namespace

void parse_binary(InputFile& file, Arcs& arcs) {
  constexpr std::size_t kPair = 2 * sizeof(Node);
  for (std::string_view bytes; !(bytes = file.bytes.peek(kPair)).empty(); file.bytes.skip(kPair)) {
    if (bytes.size() < kPair) {
      refuse(
          "{}, byte {}: the file ends inside an edge. It is truncated, or does not hold pairs of "
          "32-bit "
          "ids; see --input-format",
          file.name, kPair * arcs.size());
    }
    const Node from = arcs.code_of_number(load_node(bytes.data()));
    arcs.add(from, arcs.code_of_number(load_node(bytes.data() + sizeof(Node))));
  }
}

void parse_thrill(InputFile& file, Arcs& arcs) {
  Count nodes = 0;
  Count needed = 0;
  for (std::string_view bytes; !(bytes = file.bytes.peek(5)).empty(); ++nodes) {
    const std::size_t before = bytes.size();
    const auto count = take_varint(bytes);
    if (!count || nodes == kMaxNodes) {
      refuse(
          "{}: node {} has no valid neighbour count. The file is truncated, or is not in Thrill's "
          "format",
          file.name, nodes);
    }
    file.bytes.skip(before - bytes.size());
    arcs.progress().check_at(nodes);
    for (Count i = 0; i < *count; ++i, file.bytes.skip(sizeof(Node))) {
      bytes = file.bytes.peek(sizeof(Node));
      if (bytes.size() < sizeof(Node)) {
        refuse("{} is truncated: it ends after {} of the {} neighbours of node {}", file.name, i,
               *count, nodes);
      }
      const Node neighbour = load_node(bytes.data());
      needed = std::max(needed, Count{neighbour} + 1);
      arcs.add(static_cast<Node>(nodes), neighbour);
    }
  }
  if (needed > nodes)
    refuse("{} names node {}, but ends after {} nodes. Is it truncated, or a part missing?",
           file.name, needed - 1, nodes);
  arcs.set_positions(static_cast<Node>(nodes));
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

}  // namespace lfrgen
