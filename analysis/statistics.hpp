#pragma once

#include <optional>

#include "core/graph/edge_stream.hpp"
#include "core/graph/memberships.hpp"

// Each function makes one pass over the edges on all threads. Unless it takes a context, it needs
// memory only for the nodes.

namespace lfrgen {

/// Newman's degree assortativity. With `in`, it is that between the out-degrees of the arcs' tails
/// and the in-degrees of their heads. It is undefined if the degrees at either end are all equal.
std::optional<double> assortativity(EdgeList& edges, std::span<const Degree> degrees,
                                    std::span<const Degree> in = {});

/// The same, from edges that come in blocks. The sum is exact, so their order means
/// nothing.
class Assortativity {
 public:
  /// Without `in`, the edges are undirected. The degrees have to outlive it.
  Assortativity(std::span<const Degree> out, std::span<const Degree> in) : out_(out), in_(in) {}

  /// Thread-safe.
  void see(std::span<const Edge> edges);
  /// Collective.
  std::optional<double> value(Team& team = Team::alone()) const;
  /// The sum over this process's edges of the product of their ends' degrees.
  __uint128_t products() const { return products_; }

 private:
  std::span<const Degree> out_;
  std::span<const Degree> in_;
  std::mutex mutex_;
  __uint128_t products_ = 0;
  Count edges_ = 0;
};

/// The share of the arcs whose reverse is there too, by one sort. Undefined without arcs.
std::optional<double> reciprocity(EdgeList& arcs, Node nodes, Context context);

struct CommunityQuality {
  /// The share of edges whose ends have no community in common.
  double mixing = 0;
  /// Newman's modularity, or Leicht and Newman's for arcs. A node in k communities counts 1/k in
  /// each (Shen, Cheng, Cai, Hu).
  double modularity = 0;
};

/// The modularity, from the share of the `total` that lies inside communities. `out` and `in` are
/// degrees or strengths; an undirected graph has only the former.
template <class Value>
double less_expected(double inside, std::span<const Value> out, std::span<const Value> in,
                     double total, const Memberships& memberships, Community communities) {
  const auto volumes_of = [&](std::span<const Value> values) {
    Buffer<double> volumes(communities, 0.0);
    for (Node node = 0; node < values.size(); ++node) {
      const std::span<const Community> own = memberships.of(node);
      for (const Community community : own)
        volumes[community] += values[node] / static_cast<double>(own.size());
    }
    return volumes;
  };
  const Buffer<double> of_tails = volumes_of(out);
  const Buffer<double> of_heads = in.empty() ? Buffer<double>() : volumes_of(in);
  for (Community each = 0; each < communities; ++each) {
    inside -= in.empty() ? of_tails[each] * of_tails[each] / (4 * total * total)
                         : of_tails[each] * of_heads[each] / (total * total);
  }
  return inside;
}

/// Undefined without edges. With `in_degrees`, the edges are arcs and `degrees` their out-degrees.
std::optional<CommunityQuality> community_quality(EdgeList& edges, std::span<const Degree> degrees,
                                                  const Memberships& memberships,
                                                  Community communities,
                                                  std::span<const Degree> in_degrees = {});

}  // namespace lfrgen
