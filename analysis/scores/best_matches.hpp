#pragma once

#include "analysis/scores/overlaps.hpp"

// The scores that match each community with the most similar one of the other clustering. Each sees
// the rows of the table of overlaps in order. docs/scores.md defines them.

namespace lfrgen {

/// The mean F1 of each community's best match, averaged over the two clusterings.
class MeanF1 {
 public:
  /// Both have to outlive it.
  MeanF1(const Clustering& truth, const Clustering& found);
  static std::size_t memory_for(const Clustering& found) {
    return sizeof(double) * found.sizes().size();
  }

  void see(Community row, std::span<const Cell> cells);
  /// It is exactly 1 if both have the same communities, and only then.
  double value() const;

 private:
  const Clustering& truth_;
  const Clustering& found_;
  long double of_rows_ = 0;
  Buffer<double> best_of_columns_;
};

/// The normalised mutual information of two covers, in its two usual forms.
class OverlappingNmi {
 public:
  /// Both have to outlive it.
  OverlappingNmi(const Clustering& truth, const Clustering& found);
  static std::size_t memory_for(const Clustering& found) {
    return (sizeof(Entropies) + sizeof(Community)) * found.sizes().size();
  }

  void see(Community row, std::span<const Cell> cells);

  /// McDaid, Greene and Hurley's, normalised by the larger entropy. Undefined if that is 0.
  std::optional<double> by_mcdaid() const;
  /// Lancichinetti, Fortunato and Kertész's. A community of all nodes has no entropy, and counts as
  /// unexplained even if both have it.
  double by_lancichinetti() const;

 private:
  /// Those of whether a random node is in one community.
  struct Entropies {
    double own;
    /// The least that is left once it is known whether the node is in some community of the other
    /// clustering.
    double left;
  };
  /// Over the communities of one clustering.
  struct Sums {
    long double own = 0;
    long double left = 0;
    long double shares_left = 0;
    Count communities = 0;

    void add(Entropies entropies);
  };

  double term(Count nodes) const;
  Entropies unmatched(Count size) const;
  bool is_large(Count size) const { return 4 * size > truth_.nodes(); }
  void match(Count size, Entropies& of_row, Cell cell);
  Sums of_columns() const;

  const Clustering& truth_;
  const Clustering& found_;
  Sums of_rows_;
  Buffer<Entropies> columns_;
  Buffer<Community> large_columns_;
};

}  // namespace lfrgen
