#pragma once

#include "model/model.hpp"
#include "randomization/method.hpp"

namespace lfrgen {

/// The model of `realize` for arcs: one graph, with a list of degrees for each end.
class GivenArcDegrees final : public Model {
 public:
  /// A directed graph's lists are equally long, and a bipartite one's together within the limit.
  /// Refuses lists that no simple graph has.
  GivenArcDegrees(GraphKind kind, std::span<const Degree> of_tails,
                  std::span<const Degree> of_heads, const Method& method);

  const Outline& outline() const override { return outline_; }
  Blueprint draw(Seed seed, unsigned attempt, Steps steps) const override;

 private:
  std::shared_ptr<GroundTruth> truth_;
  Method method_;
  Outline outline_;
};

}  // namespace lfrgen
