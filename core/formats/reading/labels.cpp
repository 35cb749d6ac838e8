#include "core/formats/reading/labels.hpp"

#include "core/formats/text/decimal.hpp"
#include "core/formats/text/fields.hpp"

namespace lfrgen {

void NodeLabels::append_id(std::string& out, Node node,
                           void (*append_name)(std::string&, std::string_view)) const {
  named() ? append_name(out, names[node]) : append_decimal(out, number(node));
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
