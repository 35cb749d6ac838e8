#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

// The edge-wise test of mixing by Ray, Pinar and Seshadhri.

namespace lfrgen {

/// How often a binary series went from each value to each: `[from][to]`.
using Transitions = std::array<std::array<std::uint32_t, 2>, 2>;

/// Whether BIC prefers independent draws to a first-order Markov chain for this series.
bool looks_independent(const Transitions& transitions);

/// Follows, for every pair of nodes, whether it is an edge in each k-th graph of a chain. It keeps
/// transition counts and not series: 12 bytes for each pair and each k.
class Autocorrelation {
 public:
  Autocorrelation(Node nodes, const std::vector<std::uint32_t>& thinnings);

  /// Takes the next graph of the chain.
  void observe(std::span<const Edge> edges);

  /// Of the pairs that were an edge in any graph, the share that still looks correlated at the
  /// thinning with this index.
  double correlated_share(std::size_t thinning) const;

 private:
  /// All four transition counts follow from these, so that absent edges cost no time.
  struct Series {
    std::uint32_t ones = 0;
    std::uint32_t repeats = 0;
    /// The last sample in which it was an edge, counted from 1, with the top bit set if it was one
    /// in the first.
    std::uint32_t last = 0;
  };
  struct Thinned {
    std::uint32_t step;
    std::uint32_t samples = 0;
    Buffer<Series> pairs;
  };

  std::vector<Thinned> thinned_;
  std::vector<bool> occurred_;
  std::uint32_t graphs_ = 0;
};

}  // namespace lfrgen
