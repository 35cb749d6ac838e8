#pragma once

#include "core/options/arguments.hpp"

namespace lfrgen {

/// The degrees of a graph with arcs.
struct DegreeLists {
  std::shared_ptr<const GivenValues> out_degrees;
  std::shared_ptr<const GivenValues> in_degrees;
  std::shared_ptr<const GivenValues> row_sums;
  std::shared_ptr<const GivenValues> column_sums;

  const auto& of_tails(GraphKind kind) const {
    return kind == GraphKind::kBipartite ? row_sums : out_degrees;
  }
  const auto& of_heads(GraphKind kind) const {
    return kind == GraphKind::kBipartite ? column_sums : in_degrees;
  }
};

/// DegreeLists, in place of the degree law.
extern const OptionGroup kDegreeListOptions;

/// Two lists say the kind of graph and its number of nodes. It comes before other groups are
/// completed, since those depend on the kind.
void follow_degree_lists(Arguments& arguments);

}  // namespace lfrgen
