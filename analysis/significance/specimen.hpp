#pragma once

#include "analysis/strengths.hpp"
#include "analysis/triangles.hpp"
#include "core/graph/degree_sequence.hpp"

namespace lfrgen {

/// What a graph has in common with all its null models.
struct FixedParts {
  DegreeSequence sequence;
  /// By node. With arcs these are the out-degrees, and only then are there in-degrees.
  Buffer<Degree> degrees;
  Buffer<Degree> in_degrees;
  /// Of no nodes, unless communities are given.
  Memberships memberships = Memberships();
  Community communities = 0;

  Node nodes() const { return sequence.nodes(); }
  Count edges() const { return sequence.edges(); }
  /// With arcs, of both directions together.
  Degree degree(Node node) const {
    return degrees[node] + (in_degrees.empty() ? 0 : in_degrees[node]);
  }
  std::size_t memory() const {
    return sizeof(Degree) * (degrees.size() + in_degrees.size()) + memberships.memory();
  }
};

/// The graph, or one of its null models, while its statistics are computed. It counts only once
/// what several of them need.
class Specimen {
 public:
  /// The edges are sorted. `weights` are in their order, or null.
  Specimen(const FixedParts& its_fixed, EdgeList& its_edges, WordList* weights, Context its_context)
      : fixed(its_fixed), edges(its_edges), context(its_context), weights_(weights) {}

  WeightedEdges weighted() const;

  const Triangles& triangles();
  static std::size_t memory_for_triangles(const FixedParts& fixed);
  __uint128_t four_cycles();
  static std::size_t memory_for_four_cycles(const FixedParts& fixed);

  const FixedParts& fixed;
  EdgeList& edges;
  /// What a statistic may use.
  const Context context;

 private:
  WordList* weights_;
  std::optional<Triangles> triangles_;
  std::optional<__uint128_t> four_cycles_;
};

}  // namespace lfrgen
