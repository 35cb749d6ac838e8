#pragma once

#include "lfr/planted/planted_model.hpp"

namespace lfrgen {

/// The undirected LFR benchmark, with or without overlap: a graph inside each community, and a
/// global one in which no edge joins two nodes that share a community.
class PlainLfr final : public PlantedModel {
 public:
  using PlantedModel::PlantedModel;

 private:
  Blueprint plant(NodeDegrees degrees, Sizes sizes, const Attempt& attempt,
                  const Progress& progress) const override;
};

}  // namespace lfrgen
