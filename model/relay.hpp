#pragma once

#include "core/graph/edge_stream.hpp"

namespace lfrgen {

/// Stands between a layer's subgraphs and the merge. It may keep edges for a layer that follows,
/// hold some back, or add edges that it draws itself. The layer's subgraphs contest no edges.
class Relay {
 public:
  virtual ~Relay() = default;

  /// Called before the layer begins. What it stores in `store` may last until the layer that
  /// follows is done, and has to go with that layer.
  virtual void open(Context /*store*/) {}
  /// Gets the subgraphs' edges, from many threads.
  virtual void take(std::span<const Edge> edges, EdgeVisitor merge) { merge(edges); }
  /// Called after the last subgraph, with the layer's share. Collective, and may throw BadDraw.
  virtual void close(EdgeVisitor merge, Context work) = 0;
};

}  // namespace lfrgen
