#pragma once

#include "lfr/given_communities/given_truth.hpp"

namespace lfrgen {

/// The model of `--like`: every node keeps its degree in each part of the real graph. It cannot
/// fail.
class Replica final : public Model {
 public:
  /// `network` has a real graph.
  Replica(const std::shared_ptr<const Network>& network, Node copies, const Method& method)
      : plan_{network, {network, &network->real.value().split}, copies, method.rounds != 0U},
        truth_(std::make_shared<GivenTruth>(plan_)),
        outline_(plan_.outline()) {}

  const Outline& outline() const override { return outline_; }
  Figures requested() const override { return truth_->figures(); }
  Blueprint draw(Seed seed, unsigned /*attempt*/, Steps /*steps*/) const override {
    return {truth_, plan_.layers(seed)};
  }

 private:
  Plan plan_;
  std::shared_ptr<GivenTruth> truth_;
  Outline outline_;
};

}  // namespace lfrgen
