#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/support/permutation.hpp"

namespace lfrgen {

/// How a directed graph's out-degrees follow from its in-degrees: they differ by at most one, or
/// are the same values.
enum class OutDegreeRule { kEven, kLikeIn };

/// They go to the nodes in random order.
class OutDegrees {
 public:
  OutDegrees(const SortedValues& in, OutDegreeRule rule, Seed seed);

  Degree operator[](Node node) const { return sorted_[ranks_(node)]; }

 private:
  SortedValues sorted_;
  Shuffle ranks_;
};

/// For estimates: a sequence of arcs in which the largest out-degrees have the largest in-degrees.
DegreeSequence typical_arcs(const SortedValues& in, OutDegreeRule rule);

}  // namespace lfrgen
