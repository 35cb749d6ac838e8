#pragma once

#include "havel_hakimi/node_degrees.hpp"
#include "model/model.hpp"
#include "randomization/method.hpp"

namespace lfrgen {

/// The model of `realize`: one graph, with degrees from a list or a power law.
class GivenDegrees final : public Model {
 public:
  /// `degrees` are resolved, and `typical` are those that resolving returned.
  GivenDegrees(DegreeLaw degrees, DegreeSequence typical, const Method& method);

  const Outline& outline() const override { return outline_; }
  Blueprint draw(Seed seed, unsigned attempt, Steps steps) const override;

 private:
  DegreeLaw degrees_;
  Method method_;
  Outline outline_;
};

}  // namespace lfrgen
