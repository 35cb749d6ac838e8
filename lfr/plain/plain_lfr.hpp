#pragma once

#include "lfr/communities/parameters.hpp"
#include "lfr/model.hpp"

namespace lfrgen {

/// The undirected, unweighted LFR benchmark, with or without overlap: a graph inside each
/// community, and a global one in which no edge joins two nodes that share a community.
class PlainLfr final : public Model {
 public:
  /// `model` is resolved, and `typical` are the degrees that resolving returned.
  PlainLfr(LfrParameters model, DegreeSequence typical);

  const Outline& outline() const override { return outline_; }
  Figures requested() const override;
  Blueprint draw(Seed seed, unsigned attempt, Steps steps) const override;
  unsigned most_attempts() const override;
  std::string advice() const override;

 private:
  Blueprint plant(NodeDegrees degrees, CommunitySizes sizes, Seed seed, unsigned attempt,
                  const Progress& progress) const;

  LfrParameters model_;
  DegreeSequence typical_;
  Outline outline_;
};

}  // namespace lfrgen
