#pragma once

#include <span>

#include "core/support/buffer.hpp"
#include "core/support/word.hpp"

namespace lfrgen {

/// A way to allow for many tests. The first two bound the chance of any false finding, and the
/// third, Benjamini and Hochberg's, their expected share.
enum class Correction { kHolm, kBonferroni, kFdr, kNone };

/// Many tests against the same samples.
struct ManyTests {
  Correction correction;
  /// The level.
  double alpha;
  Count tests;
  /// How many of them could pass at all. The others have a p-value of 1.
  Count candidates = 0;

  /// With fewer samples, no test passes even if no sample is as extreme as the graph.
  Count least_samples() const;
  /// With so many, a single test passes even if one sample is as extreme as the graph.
  Count enough_samples() const;

  /// The corrected p-values of the candidates, from their numbers of samples that are at least as
  /// `extreme`. A test passes if its value is at most `alpha`.
  Buffer<double> corrected(std::span<const Index> extreme, Count samples) const;
  /// What that takes, with its result.
  static std::size_t memory_for(Count pairs) { return (sizeof(Count) + sizeof(double)) * pairs; }
};

}  // namespace lfrgen
