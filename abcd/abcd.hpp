#pragma once

#include "abcd/split.hpp"

namespace lfrgen {

/// The Artificial Benchmark for Community Detection of Kamiński, Prałat and Théberge: a graph
/// inside each community, and a background graph on all nodes that repeats none of their edges.
class Abcd final : public Model {
 public:
  /// The laws are resolved, and `typical` are the degrees that resolving returned.
  Abcd(AbcdLaws laws, DegreeSequence typical);

  /// All of one draw but its edges.
  struct Plan {
    NodeDegrees degrees;
    Placed placed;
    Split split;
    /// Set if the laws ask for a mixing, which no noise may come near.
    std::optional<double> expected_mixing;
  };
  /// Throws BadDraw.
  Plan plan(Seed seed, unsigned attempt, Steps steps) const;

  const Outline& outline() const override { return outline_; }
  Figures requested() const override;
  Blueprint draw(Seed seed, unsigned attempt, Steps steps) const override;
  unsigned most_attempts() const override;
  std::string advice() const override;

 private:
  void split(Plan& plan, Seed seed, const Progress& progress) const;
  void require_mixing(const Plan& plan) const;

  AbcdLaws laws_;
  DegreeSequence typical_;
  Outline outline_;
};

}  // namespace lfrgen
