#pragma once

#include <any>

#include "model/given/network.hpp"
#include "model/options/communities.hpp"

namespace lfrgen {

/// What a benchmark is built on, beside its options. Its edges may lie in the scratch space of the
/// run that read it.
struct GivenInputs {
  /// From --communities, and any graph in --like.
  std::shared_ptr<const Network> network;
  std::shared_ptr<const NodeMixing> node_mixing;
  /// What the model's descriptor has read itself.
  std::any own{};

  /// The options' mixing, with the shares that were read.
  Mixing mixing(const MixingChoice& choice) const {
    return {node_mixing ? node_mixing->mean : choice.mu.value_or(0), choice.rule, {}, node_mixing};
  }
};

}  // namespace lfrgen
