#include "lfr/communities/rounding.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// The nodes that one task rounds. It is part of what a seed means.
constexpr Node kBlock = 1U << 14;

/// μ d, as far as it can be rounded either way.
struct Target {
  Degree low;
  /// 0 if there is no choice.
  double remainder;
};

class Rounding {
 public:
  Rounding(const LfrParameters& model, std::span<const Degree> degrees,
           const OverlappingNodes& overlapping)
      : mixing_(model.mixing),
        most_internal_(model.largest_community() - 1),
        most_external_(model.nodes() - model.smallest_community()),
        degrees_(degrees),
        overlapping_(overlapping) {
    for (Degree degree = 0; degree < std::min<Count>(degrees.size(), 1024); ++degree)
      known_.push_back(computed(degree));
  }

  double remainder(Node node) const { return target(degrees_[node]).remainder; }

  /// The node's external degree. `carry` is what the nodes before it have left over.
  Degree round(Node node, double& carry) const {
    const Degree degree = degrees_[node];
    const auto [low, remainder] = target(degree);
    carry += remainder;
    const bool must = degree - low > most_internal_ && !overlapping_.contains(node);
    const Degree up = (remainder > 0) & (must | ((carry >= 1) & (low < most_external_)));
    carry -= up;
    return low + up;
  }

 private:
  Target computed(Degree degree) const {
    const Mixing::Range range = mixing_.rounded(degree);
    return {range.low, range.high > range.low ? mixing_.target(degree) - range.low : 0};
  }
  Target target(Degree degree) const {
    return degree < known_.size() ? known_[degree] : computed(degree);
  }

  Mixing mixing_;
  Node most_internal_;
  Node most_external_;
  std::span<const Degree> degrees_;
  const OverlappingNodes& overlapping_;
  std::vector<Target> known_;
};

/// Both return the ends that are owed.
double round_by_ids(const Rounding& rounding, Seed seed, ExternalDegrees& external) {
  double carry = Random(seed).unit();
  for (Node node = 0; node < external.by_node.size(); ++node)
    external.ends += external.by_node[node] = rounding.round(node, carry);
  return std::floor(carry);
}

// A node's rounding follows from the one before, so their order must not be that of the ids. A
// block's first carry follows from the remainders of the earlier blocks alone.
double round_in_blocks(const Rounding& rounding, Seed seed, ExternalDegrees& external) {
  const std::size_t nodes = external.by_node.size();
  std::vector<double> carries(divide_up(nodes, kBlock));
  parallel_ranges(nodes, kBlock, [&](std::size_t begin, std::size_t end) {
    double sum = 0;
    for (auto node = static_cast<Node>(begin); node < end; ++node) sum += rounding.remainder(node);
    carries[begin / kBlock] = sum;
  });
  std::exclusive_scan(carries.begin(), carries.end(), carries.begin(), Random(seed).unit(),
                      [](double carry, double sum) { return std::fmod(carry + sum, 1); });
  std::atomic<Count> all_ends{0};
  parallel_ranges(nodes, kBlock, [&](std::size_t begin, std::size_t end) {
    Buffer<Node> order(end - begin);
    std::iota(order.begin(), order.end(), static_cast<Node>(begin));
    Random random(seed.split(begin));
    shuffle(std::span(order), random);
    double carry = carries[begin / kBlock];
    Count ends = 0;
    for (const Node node : order) ends += external.by_node[node] = rounding.round(node, carry);
    all_ends += ends;
    carries[begin / kBlock] = std::floor(carry);
  });
  external.ends = all_ends;
  return std::accumulate(carries.begin(), carries.end(), 0.0);
}

}  // namespace

ExternalDegrees round_degrees(const LfrParameters& model, std::span<const Degree> degrees,
                              const OverlappingNodes& overlapping, Seed seed) {
  const Rounding rounding(model, degrees, overlapping);
  ExternalDegrees external{Buffer<Degree>(degrees.size())};
  const double owed = model.revision().carries_in_random_order()
                          ? round_in_blocks(rounding, seed, external)
                          : round_by_ids(rounding, seed, external);
  external.wanted_ends =
      static_cast<Count>(std::max(0.0, static_cast<double>(external.ends) + owed));
  return external;
}

}  // namespace lfrgen
