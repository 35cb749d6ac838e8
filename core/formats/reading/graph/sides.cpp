#include "core/formats/reading/graph/sides.hpp"

#include <utility>

#include "core/formats/text/fields.hpp"
#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

Bitmap heads_of(EdgeList& listed, Node nodes, Arcs& arcs, FunctionRef<std::string(Node)> id_of) {
  Bitmap tails(nodes);
  Bitmap heads(nodes);
  for (EdgeStream rest = listed.stream(); !rest.empty(); ++rest) {
    tails.set(first(*rest));
    heads.set(second(*rest));
  }
  Node isolated = 0;
  for (Node node = 0; node < nodes; ++node) {
    isolated += tails.test(node) || heads.test(node) ? 0 : 1;
    if (!tails.test(node) || !heads.test(node)) continue;
    refuse(
        "{} does not say which side each node is on, and {} is both a first and a second end. List "
        "every edge from the same side, or mark the sides as its format allows, such as by the "
        "node attribute 'bipartite'",
        arcs.file_name(), excerpt(id_of(node)));
  }
  if (isolated > 0) {
    arcs.remarks.push_back(
        fmt::format("{} nodes have no edge to tell their side, and count as rows", isolated));
  }
  return heads;
}

/// Programs write one truth value in many ways.
std::string normal_form(std::string_view value) {
  const std::string word = lower_case(trimmed(value));
  if (word == "false" || parse_decimal(word) == 0.0) return "0";
  return word == "true" || parse_decimal(word) == 1.0 ? "1" : word;
}

}  // namespace

Sides part_sides(Arcs& arcs, Node nodes, std::optional<Bitmap> columns,
                 FunctionRef<std::string(Node)> id_of) {
  auto listed = arcs.take_listed();
  const Bitmap second_side = columns ? std::move(*columns) : heads_of(*listed, nodes, arcs, id_of);
  Sides sides;
  Buffer<Node> places(nodes);
  for (Node node = 0; node < nodes; ++node) {
    Buffer<Node>& side = sides[second_side.test(node) ? kHead : kTail];
    places[node] = static_cast<Node>(side.size());
    side.push_back(node);
  }
  Count flipped = 0;
  for (EdgeStream rest = stream_of(std::move(listed)); !rest.empty(); ++rest) {
    const bool from_column = second_side.test(first(*rest));
    if (from_column == second_side.test(second(*rest))) {
      refuse("{}: the edge from {} to {} lies within one side. Remove it, or leave out --bipartite",
             arcs.file_name(), excerpt(id_of(first(*rest))), excerpt(id_of(second(*rest))));
    }
    flipped += from_column ? 1 : 0;
    const Edge arc = from_column ? reversed(*rest) : *rest;
    arcs.add(places[first(arc)], places[second(arc)]);
  }
  if (arcs.declared.directed && flipped > 0 && flipped < arcs.size())
    arcs.remarks.emplace_back(
        "its arcs lead both ways between the sides, and lose their direction");
  return sides;
}

void keep_places(Arcs& arcs, const Sides& sides) {
  const bool rows_first = sides[kTail].empty() || sides[kTail].back() + 1 == sides[kTail].size();
  for (const End end : {kTail, kHead}) {
    if (rows_first) {
      arcs.ids(end).set_positions(static_cast<Node>(sides[end].size()));
      continue;
    }
    Buffer<Node> codes = sides[end];
    for (Node& code : codes) code = arcs.code_of_number(Count{code} + 1, end);
    arcs.ids(end).translate(std::move(codes));
  }
}

void SideAttribute::set(Node node, std::string_view value) {
  if (has_third_) return;
  const std::string form = normal_form(value);
  const std::size_t which = counts_[0] == 0 || form == values_[0] ? 0 : 1;
  has_third_ = counts_[which] > 0 && form != values_[which];
  values_[which] = form;
  ++counts_[which];
  having_[which].grow(Count{node} + 1);
  having_[which].set(node);
}

bool SideAttribute::is_flag() const {
  return !has_third_ && std::min(values_[0], values_[1]) == "0" &&
         std::max(values_[0], values_[1]) == "1";
}

std::optional<Bitmap> SideAttribute::columns(Node nodes, bool may_lack) const {
  const bool complete = counts_[1] > 0 ? counts_[0] + counts_[1] == nodes : may_lack;
  if (!is_given() || has_third_ || !complete) return std::nullopt;
  // The rows have the value 0, or else the one that comes first.
  const bool first_is_column = values_[0] == "1" && (counts_[1] == 0 || is_flag());
  Bitmap found(nodes);
  for (Node node = 0; node < nodes; ++node)
    found.set_if(node, (node < having_[0].capacity() && having_[0].test(node)) == first_is_column);
  return found;
}

}  // namespace lfrgen
