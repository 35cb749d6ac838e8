#pragma once

#include "model/descriptor.hpp"

namespace lfrgen {

/// The parameters that only ABCD has.
struct AbcdOptions {
  /// ξ. Without it, the mixing decides.
  std::optional<double> noise;
  /// η, the mean number of communities of a node that is no outlier.
  double mean_memberships = 1;
  Index dimension = 2;
  /// ρ, between a node's degree and its number of communities.
  double degree_correlation = 0;
  /// Whether each subgraph is a uniform sample. The authors' generator has the configuration model.
  bool is_uniform = false;

  bool overlaps() const { return mean_memberships > 1; }
};

extern const OptionGroup kAbcdOptions;

/// All the laws of an ABCD benchmark.
struct AbcdLaws {
  static AbcdLaws of(const Arguments& arguments, const GivenInputs& given);
  /// Writes the completed bounds back.
  void store(Arguments& arguments) const;

  // For `resolve`.
  DegreeLaw& degrees() { return planting.degrees; }
  Obstacle complete(DegreeSequence& typical, double caution);
  Dials dials();

  Node members() const { return planting.members(); }
  /// The law of the *primary* communities, which part the members before they grow by η. Given
  /// sizes are primary ones.
  SizeLaw primary_sizes() const;
  /// No community is larger once it has grown.
  Node largest_community() const;
  /// ξ, or before the communities are drawn, about the most that the mixing may call for.
  double likely_noise() const;

  /// Its mixing counts only if there is no noise.
  Planting planting;
  AbcdOptions options;
};

/// The largest degree with which an outlier finds enough neighbours in the background graph.
Degree largest_outlier_degree(const DegreeSequence& degrees, double noise, Node outliers);

}  // namespace lfrgen
