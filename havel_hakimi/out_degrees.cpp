#include "havel_hakimi/out_degrees.hpp"

#include <algorithm>
#include <vector>

namespace lfrgen {
namespace {

std::vector<ValueGroup> out_groups(const SortedValues& in, OutDegreeRule rule) {
  if (rule == OutDegreeRule::kLikeIn || in.size() == 0) return in.groups();
  const auto low = static_cast<Degree>(in.sum() / in.size());
  const auto above = static_cast<Node>(in.sum() % in.size());
  if (above == 0) return {{low, in.size()}};
  return {{low + 1, above}, {low, in.size() - above}};
}

}  // namespace

OutDegrees::OutDegrees(const SortedValues& in, OutDegreeRule rule, Seed seed)
    : sorted_(out_groups(in, rule)), ranks_(in.size(), seed) {}

DegreeSequence typical_arcs(const SortedValues& in, OutDegreeRule rule) {
  std::vector<DegreeClass> classes;
  std::vector<ValueGroup> heads = in.groups();
  auto head = heads.begin();
  for (ValueGroup tail : out_groups(in, rule)) {
    while (tail.count > 0) {
      const Node count = std::min(tail.count, head->count);
      classes.push_back({tail.value, head->value, count});
      tail.count -= count;
      if ((head->count -= count) == 0) ++head;
    }
  }
  return DegreeSequence::of_arcs(std::move(classes), std::nullopt);
}

}  // namespace lfrgen
