#include "lfr/communities/rounding.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// The nodes that one task rounds. It is part of what a seed means.
constexpr Node kBlock = 1U << 13;

/// μ d, as far as it can be rounded either way.
struct Target {
  Degree low;
  /// 0 if there is no choice, and below that if the node has too many external edges already.
  double remainder;
};

constexpr float kNever = std::numeric_limits<float>::infinity();

struct Choice {
  double remainder;
  /// The carry from which the node is rounded up.
  float needed;
  Degree external;

  /// `carry` is what the nodes before have left over.
  void round(double& carry) {
    carry += remainder;
    const Degree up = carry >= needed ? 1 : 0;
    carry -= up;
    external += up;
  }
};

class Rounding {
 public:
  Rounding(const Planting& model, std::span<const Degree> degrees,
           const OverlappingNodes& overlapping)
      : mixing_(model.mixing),
        most_internal_(model.largest_community() - 1),
        most_external_(model.nodes() - model.smallest_community()),
        degrees_(degrees),
        overlapping_(overlapping) {
    if (mixing_.by_node) return;
    for (Degree degree = 0; degree < std::min<Count>(degrees.size(), 1024); ++degree)
      known_.push_back(computed(mixing_, degree));
  }

  double remainder(Node node) const { return target(node).remainder; }

  Choice choice(Node node) const {
    const Degree degree = degrees_[node];
    const auto [low, remainder] = target(node);
    const bool must = degree - low > most_internal_ && !overlapping_.contains(node);
    const float needed = remainder <= 0         ? kNever
                         : must                 ? -kNever
                         : low < most_external_ ? 1
                                                : kNever;
    return {remainder, needed, low};
  }

 private:
  static Target computed(const Mixing& mixing, Degree degree) {
    const Mixing::Range range = mixing.rounded(degree);
    return {range.low, range.high > range.low ? mixing.target(degree) - range.low : 0};
  }
  Target target(Node node) const {
    if (overlapping_.is_outlier(node)) return {degrees_[node], 0};
    const Degree beyond = mixing_.beyond_at(node);
    const Degree degree = degrees_[node] + beyond;
    const Target whole =
        degree < known_.size() ? known_[degree] : computed(mixing_.at(node), degree);
    if (whole.low >= beyond) return {whole.low - beyond, whole.remainder};
    return {0, whole.remainder - (beyond - whole.low)};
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
  for (Node node = 0; node < external.by_node.size(); ++node) {
    Choice choice = rounding.choice(node);
    choice.round(carry);
    external.ends += external.by_node[node] = choice.external;
  }
  return std::floor(carry);
}

/// Returns the external ends. All that can be done by id is, since only that reads in order.
Count round_block(const Rounding& rounding, Node begin, Node end, Seed seed, double& carry,
                  std::span<Degree> external) {
  Buffer<Choice> choices(end - begin);
  for (Node node = begin; node < end; ++node) choices[node - begin] = rounding.choice(node);
  Buffer<Node> order(end - begin);
  std::iota(order.begin(), order.end(), 0);
  Random random(seed);
  shuffle(std::span(order), random);
  double own = carry;
  for (const Node index : order) choices[index].round(own);
  carry = own;
  Count ends = 0;
  for (Node node = begin; node < end; ++node)
    ends += external[node] = choices[node - begin].external;
  return ends;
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
    double carry = carries[begin / kBlock];
    const Count ends = round_block(rounding, static_cast<Node>(begin), static_cast<Node>(end),
                                   seed.split(begin), carry, external.by_node);
    all_ends += ends;
    carries[begin / kBlock] = std::floor(carry);
  });
  external.ends = all_ends;
  return std::accumulate(carries.begin(), carries.end(), 0.0);
}

}  // namespace

ExternalDegrees round_degrees(const Planting& model, std::span<const Degree> degrees,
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
