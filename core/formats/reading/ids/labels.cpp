#include "core/formats/reading/ids/labels.hpp"

#include "core/formats/text/decimal.hpp"
#include "core/formats/text/fields.hpp"

namespace lfrgen {

NodeLabels NodeLabels::of_places(Node rows) {
  NodeLabels labels;
  labels.sides.resize(2);
  labels.rows = rows;
  return labels;
}

Count NodeLabels::largest_number(Node nodes) const {
  return std::max(rows > 0 ? number(rows - 1) : 0, nodes > 0 ? number(nodes - 1) : 0);
}

bool NodeLabels::sides_share_an_id(Node nodes) const {
  std::string id;
  for (Node column = rows; column < nodes && !sides.empty(); ++column, id.clear()) {
    append_id(id, column, append_verbatim);
    if (of_tails().find(id, rows)) return true;
  }
  return false;
}

void NodeLabels::append_id(std::string& out, Node node,
                           void (*append_name)(std::string&, std::string_view)) const {
  const NodeLabels& side = node < rows ? of_tails() : of_heads();
  const Node place = node < rows ? node : node - rows;
  side.names.size() > 0 ? append_name(out, side.names[place])
                        : append_decimal(out, side.own_number(place));
}

std::size_t NodeLabels::memory() const {
  std::size_t bytes = 8 * numbers.capacity() + names.memory();
  for (const NodeLabels& side : sides) bytes += side.memory();
  return bytes;
}

std::optional<Node> NodeLabels::find(std::string_view id, Node nodes) const {
  if (named()) return names.find(id);
  const auto value = parse_whole(id);
  return value ? find(*value, nodes) : std::nullopt;
}

std::optional<Node> NodeLabels::find(Count id, Node nodes) const {
  const Count node = numbers.empty()
                         ? id - base
                         : static_cast<Count>(std::lower_bound(numbers.begin(), numbers.end(), id) -
                                              numbers.begin());
  if (node >= nodes || number(static_cast<Node>(node)) != id) return std::nullopt;
  return node;
}

}  // namespace lfrgen
