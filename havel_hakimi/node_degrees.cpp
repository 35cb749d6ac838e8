#include "havel_hakimi/node_degrees.hpp"

#include <cmath>

#include "core/support/error_text.hpp"
#include "core/support/parallel.hpp"
#include "havel_hakimi/erdos_gallai.hpp"

namespace lfrgen {
namespace {

/// The branches of the seed. Each further draw takes the next one.
enum Branch : Count { kRanks, kFirstDraw };

PowerLaw law_of(const DegreeLaw& model) {
  if (model.average) return PowerLaw::with_mean(*model.average, model.largest(), model.exponent);
  return {model.min.value_or(1), model.largest(), model.exponent};
}

std::optional<std::string> why_no_graph(const DegreeLaw& model, const DegreeSequence& degrees) {
  if (!model.is_directed()) return why_not_graphical(degrees);
  if (degrees.max() < degrees.nodes()) return std::nullopt;
  return fmt::format("a node has in-degree {}, but there are only {} other nodes", degrees.max(),
                     degrees.nodes() - 1);
}

/// The draw that decides feasibility. At the very limit of graphicality only one whose mean was
/// mended in the bulk may pass, and what the first revision accepts stays accepted.
DegreeSequence typical_draw(const PowerLaw& law, const DegreeLaw& model) {
  DegreeSequence typical = draw_degrees(law, model.nodes, Seed(0), model.sum_rule());
  if (!why_no_graph(model, typical)) return typical;
  return draw_degrees(law, model.nodes, Seed(0), SumRule::kMovingAll);
}

}  // namespace

Degree DegreeLaw::lowest_max() const {
  return average ? static_cast<Degree>(std::ceil(*average)) : min.value_or(1);
}

Degree DegreeLaw::preferred_max() const {
  const Count typical = lowest_max();
  const Count wanted = std::clamp<Count>(nodes / 10, 2 * typical, 10 * typical);
  return static_cast<Degree>(std::max(typical, std::min<Count>(wanted, nodes - 1)));
}

Degree DegreeLaw::idle_degrees() const {
  // A law takes time by its maximum, and one far beyond the nodes is a mistake.
  if (!max || *max < lowest_max() || *max > Count{nodes} + 10'000) return 0;
  return *max - std::max(lowest_max(), law_of(*this).reach(nodes, 0.01));
}

void DegreeLaw::reach_mean() {
  const auto reaches = [&](Degree most) {
    return PowerLaw(1, most, exponent).mean() <= average.value();
  };
  Degree good = lowest_max();
  while (!reaches(good)) exponent = std::floor(10 * exponent + 1.5) / 10;
  for (Degree bad = std::max(max.value(), good) + 1; bad - good > 1;) {
    const Degree middle = good + (bad - good) / 2;
    (reaches(middle) ? good : bad) = middle;
  }
  max = good;
}

Obstacle DegreeLaw::obstacle(DegreeSequence& typical) const {
  if (given) {
    typical = DegreeSequence(given->sorted);
    const auto reason = why_no_graph(*this, typical);
    if (reason) return "no simple graph has the degrees in --degrees: " + *reason;
    return std::nullopt;
  }
  if (largest() < lowest_max()) {
    const std::string low = average ? fmt::format("{} {}", names("average-degree"), *average)
                                    : fmt::format("{} {}", names("min-degree"), lowest_max());
    return fmt::format("{} is above {} {}", low, names("max-degree"), largest());
  }
  if (largest() >= nodes) {
    return fmt::format("a node of degree {} ({}) needs that many neighbours, and {} {} leaves {}",
                       largest(), names("max-degree"), names("nodes"), nodes, nodes - 1);
  }
  const PowerLaw law = law_of(*this);
  if (average && law.mean() > *average * (1 + 1e-9)) {
    return fmt::format("{} {} is out of reach: degrees from 1 to {} {} with {} {} average {:.2f}",
                       names("average-degree"), *average, names("max-degree"), largest(),
                       names("degree-exponent"), exponent, law.mean());
  }
  typical = typical_draw(law, *this);
  const auto reason = why_no_graph(*this, typical);
  if (!reason) return std::nullopt;
  return fmt::format("no simple graph on {} {} has degrees from {} to {} {}: {}", names("nodes"),
                     nodes, law.min(), names("max-degree"), largest(), *reason);
}

NodeDegrees::NodeDegrees(const DegreeLaw& model, Seed seed)
    : given_(model.given), ranks_(model.nodes, seed.split(kRanks)) {
  if (given_) {
    sorted_ = DegreeSequence(given_->sorted);
    return;
  }
  // Near the limit some draws are not graphical. The typical one is known to be.
  constexpr Count kDraws = 32;
  const PowerLaw law = law_of(model);
  for (Count draw = kFirstDraw; draw < kDraws; ++draw) {
    sorted_ = draw_degrees(law, model.nodes, seed.split(draw), model.sum_rule());
    if (!why_no_graph(model, sorted_)) return;
  }
  sorted_ = typical_draw(law, model);
}

Buffer<Node> NodeDegrees::nodes_by_rank() const {
  if (given_) return ranked_nodes(given_->values, sorted_.max()).nodes;
  Buffer<Node> by_rank(nodes());
  parallel_ranges(nodes(), 1U << 16, [&](std::size_t begin, std::size_t end) {
    for (auto rank = static_cast<Node>(begin); rank < end; ++rank)
      by_rank[rank] = ranks_.inverse(rank);
  });
  return by_rank;
}

}  // namespace lfrgen
