#include "havel_hakimi/fulkerson.hpp"

#include <algorithm>
#include <map>

#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

/// Some in-degrees, against a bound that only grows.
class InDegrees {
 public:
  void add(Degree degree, Count count) {
    counts_[degree] += count;
    reaching_ += count;
  }

  /// Afterwards `with` knows only of the degrees from `bound` on.
  void raise_to(Count bound) {
    for (; !counts_.empty() && counts_.begin()->first < bound; counts_.erase(counts_.begin())) {
      reaching_ -= counts_.begin()->second;
      sum_below_ += counts_.begin()->first * counts_.begin()->second;
    }
  }

  Count reaching() const { return reaching_; }
  Count sum_below() const { return sum_below_; }
  Count with(Count degree) const { return counts_.contains(degree) ? counts_.at(degree) : 0; }

 private:
  std::map<Count, Count> counts_;
  Count reaching_ = 0;
  Count sum_below_ = 0;
};

/// A head can take an arc from each of the k tails, and one fewer if it is among them.
FulkersonCut cut_at(Count k, Count needed, InDegrees& of_all, InDegrees& of_tails) {
  of_all.raise_to(k);
  of_tails.raise_to(k - 1);
  const Count just_reaching = of_tails.with(k - 1);
  return {k, needed,
          of_all.sum_below() + k * of_all.reaching() - (of_tails.reaching() - just_reaching),
          of_all.reaching() - of_all.with(k) + of_tails.with(k), of_all.reaching() + just_reaching};
}

std::string failure_of(const FulkersonCut& cut, GraphKind kind) {
  if (kind == GraphKind::kBipartite) {
    return fmt::format(
        "the Gale-Ryser condition fails at k = {0}: the {0} largest row sums add up to {1}, but "
        "the column sums leave room for only {2} in so many rows",
        cut.tails, cut.needed, cut.available);
  }
  return fmt::format(
      "the Fulkerson-Chen-Anstee condition fails at k = {0}: the {0} largest out-degrees add up to "
      "{1}, but the in-degrees leave room for only {2} arcs from those nodes",
      cut.tails, cut.needed, cut.available);
}

}  // namespace

std::vector<FulkersonCut> fulkerson_cuts(const DegreeSequence& degrees) {
  const DegreeSequence& in = degrees.in_degrees();
  InDegrees of_all;
  InDegrees of_tails;
  for (const ValueGroup group : in.groups()) of_all.add(group.value, group.count);
  std::vector<FulkersonCut> cuts{{0, 0, 0, in.connected(), in.connected()}};
  std::span<const DegreeClass> classes = degrees.classes();
  for (const ValueGroup group : degrees.groups()) {
    if (group.value == 0) break;
    for (; !classes.empty() && classes.front().out == group.value; classes = classes.subspan(1))
      of_tails.add(classes.front().in, classes.front().count);
    cuts.push_back(cut_at(cuts.back().tails + group.count,
                          cuts.back().needed + Count{group.value} * group.count, of_all, of_tails));
  }
  return cuts;
}

std::optional<std::string> why_no_arcs_fit(const DegreeSequence& degrees) {
  const bool two_sides = degrees.kind() == GraphKind::kBipartite;
  if (const Count heads = degrees.in_degrees().sum(); heads != degrees.sum()) {
    return fmt::format("the {} add up to {} and the {} to {}, but both must be the number of {}",
                       two_sides ? "row sums" : "out-degrees", degrees.sum(),
                       two_sides ? "column sums" : "in-degrees", heads,
                       two_sides ? "edges" : "arcs");
  }
  const std::vector<FulkersonCut> cuts = fulkerson_cuts(degrees);
  const auto failed = std::find_if(cuts.begin(), cuts.end(),
                                   [](const FulkersonCut& cut) { return cut.excess() > 0; });
  if (failed == cuts.end()) return std::nullopt;
  return failure_of(*failed, degrees.kind());
}

}  // namespace lfrgen
