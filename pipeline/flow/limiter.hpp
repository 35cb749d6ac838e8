#pragma once

#include <deque>
#include <optional>

#include "core/support/dealer.hpp"
#include "pipeline/stages/bundle.hpp"

namespace lfrgen {

/// Permission to make one large subgraph or a bundle of small ones.
struct Order {
  std::shared_ptr<const Layer> layer;
  std::vector<std::size_t> indices;
  bool is_bundle = false;
  /// Bundles are counted from 0.
  std::size_t number = 0;
  Count edges = 0;
  /// Its part of the layer's share, until its edges have reached the merge.
  std::size_t memory = 0;
  /// Whether all processes of the team make it together.
  bool is_shared = false;
};

/// Up to so many edges a layer's subgraph is made by one process. That keeps the processes' loads
/// within an eighth of each other, or it is over before a team would have begun.
constexpr Count most_unshared_edges(Count layer_edges, Index processes) {
  return processes == 1 ? ~Count{0} : std::max(kMostEdgesInCache, layer_edges / 8 / processes);
}

/// Holds a layer's share of the budget, and lets subgraphs start as long as they fit into it: first
/// each large one alone, and then bundles side by side. TBB's own limiter counts items, not
/// bytes.
///
/// In a team the shared subgraphs come first, and of the others it admits those that are dealt to
/// this process.
class Limiter {
 public:
  Limiter(std::shared_ptr<const Layer> layer, std::size_t share, BundleStage bundles,
          const Team& team = Team::alone());

  /// More at a time would only wait for the earlier ones.
  static std::size_t most_bundles();

  /// The next order, if there is one and it fits now. One that is alone always does.
  std::optional<Order> admit();
  void give_back(std::size_t memory);
  /// After `admit` has returned nothing: whether that will stay so.
  bool done() const { return running_ == 0; }
  const Layer& layer() const { return *layer_; }

 private:
  void deal_large(Index processes);
  std::optional<Order> next_large();
  std::optional<Order> next_bundle();

  std::shared_ptr<const Layer> layer_;
  std::size_t share_;
  BundleStage bundles_;
  Dealer dealer_;
  std::deque<Order> large_;
  std::size_t small_cursor_ = 0;
  std::size_t bundle_count_ = 0;
  std::optional<Order> waiting_;
  std::size_t running_ = 0;
  std::size_t in_use_ = 0;
};

}  // namespace lfrgen
