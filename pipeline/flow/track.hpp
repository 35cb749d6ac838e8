#pragma once

#include <variant>

#include "model/model.hpp"
#include "pipeline/flow/budget.hpp"
#include "pipeline/flow/limiter.hpp"
#include "pipeline/flow/nodes.hpp"
#include "pipeline/run/phase.hpp"
#include "pipeline/stages/arbiter.hpp"
#include "pipeline/stages/connecting.hpp"

namespace lfrgen {

/// A layer whose edges have all reached the merge.
struct LayerDone {
  std::size_t layer;
  Tally::OfLayer tally;
};

/// The merge waits for each layer, and for the blueprint without its layers.
using Arrival = std::variant<LayerDone, Blueprint>;

/// The nodes that one layer's subgraphs pass:
///
///   limiter ─┬─ start ── trades ── rewiring ──────┬─ merge ── back to the limiter
///            └─ bundle ── sequencer ── rewiring ───┘
///
/// A subgraph is connected in the node of the rewiring, or in that of its bundle.
class Track {
 public:
  /// What a subgraph or bundle has cost.
  struct Receipt {
    std::size_t memory;
    Tally::OfLayer tally{};
    /// What is added to that once the edges have reached the merge. It may be null.
    std::shared_ptr<const Rewired> mixed = nullptr;
    /// What else is to be done then. It may be empty.
    std::function<void()> at_last{};
  };
  /// The limiter gets its layer first, and then a receipt for each order.
  using Notice = std::variant<std::shared_ptr<const Layer>, Receipt>;

  Track(FlowGraph& flow, std::size_t layer, const Method& method, Phase& phase,
        const Budget::Shares& shares, MergeStage& merge_stage, Team& team);

  tbb::flow::receiver<Parcel<Notice>>& input() { return limiter_node_.node; }
  tbb::flow::sender<Parcel<Arrival>>& output() { return limiter_node_.output<kDone>(); }

 private:
  enum Port : std::size_t { kLarge, kBundles, kDone };

  struct Started {
    Order order;
    Subgraph subgraph;
    StartedGraph graph;
    Receipt receipt;
    /// Those of a subgraph whose edges stay between ranks until its pieces are counted.
    NodeMap ids;
  };
  struct Traded {
    Order order;
    Subgraph subgraph;
    EdgeStream edges;
    Receipt receipt;
    bool is_mixed;
    NodeMap ids;
  };
  struct Screened {
    Order order;
    Bundle bundle;
    Receipt receipt;
  };
  struct Finished {
    EdgeStream edges;
    Receipt receipt;
  };

  void limit(Notice notice);
  Parcel<Started> start(const Order& order);
  Parcel<Traded> trade(Started started);
  Parcel<Finished> rewire(Traded traded);
  void connect(Traded& traded, Context context);
  void take_result(RewiringStage::Result result, Traded& traded) const;
  void count_community(Traded& traded, bool sees_edges) const;
  Parcel<Screened> make_bundle(const Order& order);
  void rewire_bundle(Screened screened);
  Parcel<Notice> merge(Finished finished);

  void begin_phase(const Layer& layer);
  void end_layer();
  Context context_of(const Order& order) const;
  /// All processes have the figures of a shared subgraph, and the first counts them.
  bool counts(const Order& order) const { return !order.is_shared || team_.is_first(); }

  std::size_t layer_;
  Phase& phase_;
  std::size_t share_;
  Team& team_;

  std::optional<Limiter> limiter_;
  /// The layer's, until it is done. It may be null.
  std::shared_ptr<Relay> relay_;
  Tally::OfLayer tally_;
  Realization realization_;
  BundleStage bundles_;
  ConnectingStage connecting_;
  /// Until the layer is done.
  std::optional<RewiringStage> rewiring_;
  /// The same, and only in a team.
  std::optional<Arbiter> arbiter_;
  MergeStage& merge_;

  SerialNode<Notice, Order, Order, Arrival> limiter_node_;
  StageNode<Order, Started> start_node_;
  StageNode<Started, Traded> trades_node_;
  StageNode<Traded, Finished> rewiring_node_;
  StageNode<Order, Screened> bundle_node_;
  tbb::flow::sequencer_node<Parcel<Screened>> sequencer_;
  SerialNode<Screened, Finished> bundle_rewiring_node_;
  StageNode<Finished, Notice> merge_node_;
};

}  // namespace lfrgen
