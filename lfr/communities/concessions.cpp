#include "lfr/communities/concessions.hpp"

#include <array>
#include <cmath>
#include <map>

#include "core/support/error_text.hpp"
#include "core/support/portable_math.hpp"
#include "lfr/planted/planted_laws.hpp"

namespace lfrgen {
namespace {

/// In the order in which they are won back.
enum Lever : std::size_t {
  kNodes,
  kMixing,
  kOverlap,
  kMaxDegree,
  kMaxCommunity,
  kMinCommunity,
  kLevers
};

constexpr int kLastStep = 16;
/// How far each has gone, from 0 to kLastStep.
using Steps = std::array<int, kLevers>;

/// A benchmark with ample room: no hubs, no overlap, and many sparse communities.
Planting ample(Planting model) {
  const double hub = (1 - model.mixing.mu) * model.degrees.largest();
  model.degrees.max = std::min(model.degrees.largest(), 2 * model.degrees.lowest_max());
  const Count least = 2 * (Count{model.degrees.largest()} + 1);
  model.degrees.nodes = static_cast<Node>(
      std::min(kMaxNodes, std::max<Count>(model.nodes() + model.nodes() % 2, 12 * least)));
  model.sizes.max =
      std::clamp<Count>(std::max<Count>(model.largest_community(), static_cast<Count>(2 * hub)),
                        2 * least, model.nodes() / 3);
  model.sizes.min = std::clamp<Count>(model.smallest_community(), least, *model.sizes.max / 2);
  model.overlap.nodes = 0;
  model.mixing.mu = 0.3;
  return model;
}

bool is_feasible(PlantedLaws laws) {
  return is_accepted([&] { resolve(laws, Advice::kNone); });
}

/// The way from measured parameters to ample ones, in steps that start small.
class Way {
 public:
  Way(const Planting& measured, FunctionRef<bool(const Planting&)> runs)
      : from_(measured), to_(ample(measured)), runs_(runs) {}

  Planting at(const Steps& steps) const {
    const auto part = [&](Lever lever) {
      return 1.0 * steps[lever] * steps[lever] / (kLastStep * kLastStep);
    };
    const auto between = [&](Lever lever, Node from, Node to) {
      return static_cast<Node>(
          std::llround((from + 1.0) * power((to + 1.0) / (from + 1.0), part(lever))) - 1);
    };
    Planting model = from_;
    model.degrees.nodes = between(kNodes, from_.nodes(), to_.nodes());
    if (steps[kMixing] > 0)
      model.mixing.mu =
          std::round(1000 * std::lerp(from_.mixing.mu, to_.mixing.mu, part(kMixing))) / 1000;
    model.overlap.nodes = between(kOverlap, from_.overlap.nodes, 0);
    model.degrees.max = between(kMaxDegree, from_.degrees.largest(), to_.degrees.largest());
    model.sizes.max = between(kMaxCommunity, from_.largest_community(), to_.largest_community());
    model.sizes.min = between(kMinCommunity, from_.smallest_community(), to_.smallest_community());
    return model;
  }

  /// Neighbouring steps often give the same parameters, which are tried only once.
  bool works(const Steps& steps) {
    const Planting model = at(steps);
    const auto [known, is_new] =
        tried_.try_emplace({1.0 * model.nodes(), model.mixing.mu, 1.0 * model.overlap.nodes,
                            1.0 * model.degrees.largest(), 1.0 * model.largest_community(),
                            1.0 * model.smallest_community()});
    if (is_new) known->second = is_feasible({model}) && runs_(model);
    return known->second;
  }

  /// The nodes and the mixing stay as they are on the first three quarters of the way.
  Steps first_that_works() {
    for (int step = 0; step <= kLastStep; ++step) {
      Steps steps;
      steps.fill(step);
      steps[kNodes] = steps[kMixing] = std::max(0, 4 * step - 3 * kLastStep);
      if (works(steps)) return steps;
    }
    fail("no benchmark near the measured parameters could be made");
  }

  void win_back(Steps& steps, std::size_t lever) {
    Steps fewer = steps;
    for (int bad = -1; steps[lever] - bad > 1;) {
      fewer[lever] = bad < 0 ? 0 : (bad + steps[lever]) / 2;
      (works(fewer) ? steps[lever] : bad) = fewer[lever];
    }
  }

 private:
  Planting from_;
  Planting to_;
  FunctionRef<bool(const Planting&)> runs_;
  std::map<std::array<double, kLevers>, bool> tried_;
};

}  // namespace

Planting runnable_near(Planting measured, FunctionRef<bool(const Planting&)> runs) {
  measured.degrees.reach_mean();
  Way way(measured, runs);
  Steps steps = way.first_that_works();
  for (std::size_t lever = 0; lever < kLevers; ++lever) way.win_back(steps, lever);
  return way.at(steps);
}

}  // namespace lfrgen
