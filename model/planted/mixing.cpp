#include "model/planted/mixing.hpp"

#include <cmath>

#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

bool is_large(Node nodes) { return nodes >= 1000; }

Mixing::Range less(Mixing::Range range, Degree ends) {
  return {range.low - std::min(range.low, ends), range.high - std::min(range.high, ends)};
}

}  // namespace

NodeMixing::NodeMixing(Buffer<double> shares) : of_node(std::move(shares)) {
  for (const double share : of_node) {
    least = std::min(least, share);
    most = std::max(most, share);
    mean += share;
  }
  mean = std::clamp(mean / static_cast<double>(of_node.size()), least, most);
}

double Mixing::target(Degree degree) const {
  const double product = mu * degree;
  const auto nearest = static_cast<double>(static_cast<Count>(product + 0.5));
  return std::abs(product - nearest) < 1e-12 * degree ? nearest : product;
}

Mixing::Range Mixing::rounded(Degree degree) const {
  if (by_node)
    return {Mixing{by_node->least, rule}.rounded(degree).low, highest().rounded(degree).high};
  const double exact = target(degree);
  const auto down = static_cast<Degree>(exact);
  const Degree up = down + (down < exact ? 1 : 0);
  return {rule == MixingRule::kAtLeast ? up : down, rule == MixingRule::kAtMost ? down : up};
}

Mixing::Range Mixing::tolerated(Degree degree) const {
  Range range = rounded(degree);
  if (range.low != range.high || (rule == MixingRule::kMean && is_strict())) return range;
  if (rule != MixingRule::kAtLeast && range.low > 0) --range.low;
  if (rule != MixingRule::kAtMost && range.high < degree) ++range.high;
  return range;
}

Mixing::Range Mixing::rounded(Node node, Degree degree) const {
  return less(at(node).rounded(degree + beyond_at(node)), beyond_at(node));
}

Mixing::Range Mixing::tolerated(Node node, Degree degree) const {
  return less(at(node).tolerated(degree + beyond_at(node)), beyond_at(node));
}

DegreeSequence typical_external_degrees(const DegreeSequence& degrees, const Mixing& mixing) {
  ValueTable counts(degrees.max());
  double carry = 0.5;
  for (const ValueGroup group : degrees.groups()) {
    const Mixing::Range range = mixing.rounded(group.value);
    if (range.high > range.low) carry += (mixing.target(group.value) - range.low) * group.count;
    const Node up = std::min(static_cast<Node>(carry), group.count);
    carry -= up;
    counts[range.high] += up;
    counts[range.low] += group.count - up;
  }
  return DegreeSequence(counts.groups());
}

// A tiny graph cannot come nearer than one edge.
double MixingQuality::tolerance(Node nodes, Count ends) {
  return std::max(is_large(nodes) ? 0.005 : 0.02,
                  2 / static_cast<double>(std::max<Count>(ends, 1)));
}

void MixingQuality::require(const Mixing& mixing, const DegreeSequence& degrees, bool late) const {
  const Count allowed =
      mixing.is_strict() ? 0 : degrees.nodes() / (is_large(degrees.nodes()) ? 100 : 10);
  if (off_target > allowed) {
    throw BadDraw{fmt::format("{} of {} nodes miss their share of external edges", off_target,
                              degrees.nodes()),
                  late};
  }
  if (!mixing.is_overall() || degrees.ends() == 0) return;
  const double realised = share_among_members(degrees);
  if (std::abs(realised - mixing.mu) > tolerance(degrees)) {
    throw BadDraw{fmt::format("the mixing comes out as {:.4f}", realised), late};
  }
}

}  // namespace lfrgen
