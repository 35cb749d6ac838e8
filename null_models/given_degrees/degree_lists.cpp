#include "null_models/given_degrees/degree_lists.hpp"

#include "core/options/bindings.hpp"
#include "model/options/degree_law.hpp"
#include "model/options/input.hpp"

namespace lfrgen {
namespace {

using namespace rows;

OptionRows list_rows() {
  OptionRows lists{{"Degrees", "out-degrees", input_list(&DegreeLists::out_degrees, "out-degree"),
                    "each node's out-degree, for a directed graph"},
                   {"Degrees", "in-degrees", input_list(&DegreeLists::in_degrees, "in-degree"),
                    "each node's in-degree"},
                   {"Degrees", "row-sums", input_list(&DegreeLists::row_sums, "row sum"),
                    "the degrees of the first side, for a bipartite graph"},
                   {"Degrees", "column-sums", input_list(&DegreeLists::column_sums, "column sum"),
                    "the degrees of the second side"}};
  for (Option& list : lists) list.replaces = {&kGraphSizeOptions, &kDegreeLawOptions};
  return lists;
}

GraphKind implied_kind(Arguments& arguments) {
  const auto& lists = arguments.get<DegreeLists>();
  auto& choice = arguments.get<KindChoice>();
  const auto imply = [&](bool& flag, GraphKind kind, std::string_view problem) {
    if (!lists.of_tails(kind) && !lists.of_heads(kind)) return;
    if (arguments.gives(flag) && !flag) arguments.reject(flag, problem);
    flag = true;
  };
  imply(choice.directed, GraphKind::kDirected, "contradicts --out-degrees and --in-degrees");
  imply(choice.bipartite, GraphKind::kBipartite, "contradicts --row-sums and --column-sums");
  choice.check(", and its two lists of degrees");
  return choice.kind();
}

}  // namespace

const OptionGroup kDegreeListOptions{list_rows};

void follow_degree_lists(Arguments& arguments) {
  const GraphKind kind = implied_kind(arguments);
  if (!has_arcs(kind)) return;
  const auto& lists = arguments.get<DegreeLists>();
  const bool is_directed = kind == GraphKind::kDirected;
  const std::string_view purpose = is_directed
                                       ? "a directed graph needs --out-degrees and --in-degrees"
                                       : "a bipartite graph needs --row-sums and --column-sums";
  const Count tails = arguments.required(lists.of_tails(kind), purpose)->values.size();
  const Count heads = arguments.required(lists.of_heads(kind), purpose)->values.size();
  if (is_directed && tails != heads) {
    refuse("--out-degrees has {} values and --in-degrees {}, but each needs one for every node",
           tails, heads);
  }
  const Count nodes = is_directed ? tails : tails + heads;
  if (nodes > kMaxNodes) refuse("the lists have {} nodes, and the limit is {}", nodes, kMaxNodes);
  take_listed_nodes(arguments, static_cast<Node>(nodes), "the lists, which have");
}

}  // namespace lfrgen
