#pragma once

#include "core/graph/spilling_edge_set.hpp"
#include "pipeline/stages/bundle.hpp"

namespace lfrgen {

/// The edges that the rules have something to say about.
Buffer<Edge> suspects_among(std::span<const Edge> edges, const EdgeRules& rules);

/// Switches away the edges that a layer's rules forbid, and contested ones that an earlier subgraph
/// has, and then settles the graph. So `run` takes one subgraph or bundle at a time, in the layer's
/// order. A subgraph with contested edges comes with its cohesion, and keeps that.
class RewiringStage {
 public:
  struct Result {
    /// Illegal edges that the search could not remove are still there, unless the subgraph has a
    /// legal start.
    EdgeStream edges;
    Rewired rewired{};
  };

  /// The least share for a large subgraph, if the stages before need `before` of it. It covers the
  /// stage that connects it too.
  static std::size_t least_memory(const Subgraph& subgraph, std::size_t before);
  /// The part of that share that they may use, since its list fills while they run.
  static Context share_before(const Subgraph& subgraph, Context context);
  /// What it wants for its claims, beside that share, if so many edges are contested.
  static std::size_t claims_memory(Count edges) { return SpillingEdgeSet::memory_for(edges); }

  /// `claimed` may be null if no edge is contested.
  RewiringStage(const Method& method, std::shared_ptr<SpillingEdgeSet> claimed,
                const Progress& progress)
      : method_(method), claimed_(std::move(claimed)), progress_(progress) {}
  RewiringStage(const Method& method, Context for_claims)
      : RewiringStage(method, std::make_shared<SpillingEdgeSet>(for_claims), for_claims.progress) {}

  Result run(const Subgraph& subgraph, EdgeStream edges, Context context);

  /// What many threads can do before a bundle is due: it finds the suspects, and rewires them
  /// unless edges are contested.
  Bundle screened(Bundle bundle) const;
  /// For a screened bundle.
  Result run(Bundle bundle);

  ForbiddenRule illegal_under(const EdgeRules& rules) const;
  void claim(std::span<const Edge> contested);
  /// For a team: from now on claims wait in that share, and count only once they are shared.
  void hold_claims(Context context) { held_claims_.emplace(context); }
  /// Collective.
  void share_claims(Team& team);

 private:
  void rewire(Bundle& bundle, Bundle::Member& member) const;
  Connected reconnect(std::span<Edge> edges, const Subgraph& subgraph,
                      const ForbiddenRule& illegal) const;
  Result reconnected(const Subgraph& subgraph, Result rewired, Context context);
  void claim_all(EdgeList& edges, const EdgeRules& rules);

  Method method_;
  /// The contested edges of the subgraphs that are done.
  std::shared_ptr<SpillingEdgeSet> claimed_;
  const Progress& progress_;
  std::optional<EdgeList> held_claims_;
};

}  // namespace lfrgen
