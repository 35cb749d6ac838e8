#include "pipeline/flow/track.hpp"

#include "model/connected/piece_counter.hpp"

namespace lfrgen {

namespace {

Tally::OfLayer summed_over(Team& team, const Tally::OfLayer& own) {
  Tally::OfLayer sum;
  for (const Tally::OfLayer& one : team.each_of(own)) sum += one;
  return sum;
}

}  // namespace

Track::Track(FlowGraph& flow, std::size_t layer, const Method& method, Phase& phase,
             const Budget::Shares& shares, MergeStage& merge_stage, Team& team)
    : layer_(layer),
      phase_(phase),
      share_(shares.of_layer(layer)),
      team_(team),
      realization_(method),
      bundles_(method),
      connecting_(method, phase.context(0).progress),
      rewiring_(std::in_place, method, phase.context(shares.claims[layer])),
      merge_(merge_stage),
      limiter_node_(flow, std::bind_front(&Track::limit, this)),
      start_node_(flow, std::bind_front(&Track::start, this)),
      trades_node_(flow, std::bind_front(&Track::trade, this)),
      rewiring_node_(flow, std::bind_front(&Track::rewire, this)),
      bundle_node_(flow, std::bind_front(&Track::make_bundle, this)),
      sequencer_(flow.graph(), [](const Parcel<Screened>& parcel) { return parcel.number(); }),
      bundle_rewiring_node_(flow, std::bind_front(&Track::rewire_bundle, this)),
      merge_node_(flow, std::bind_front(&Track::merge, this)) {
  if (!team.is_alone())
    arbiter_.emplace(*rewiring_, phase.context(shares.of_arbiter(layer)).among(team));
  using tbb::flow::make_edge;
  make_edge(limiter_node_.output<kLarge>(), start_node_.node);
  make_edge(start_node_.node, trades_node_.node);
  make_edge(trades_node_.node, rewiring_node_.node);
  make_edge(rewiring_node_.node, merge_node_.node);

  make_edge(limiter_node_.output<kBundles>(), bundle_node_.node);
  make_edge(bundle_node_.node, sequencer_);
  make_edge(sequencer_, bundle_rewiring_node_.node);
  make_edge(bundle_rewiring_node_.output(), merge_node_.node);

  make_edge(merge_node_.node, limiter_node_.node);
}

void Track::limit(Notice notice) {
  if (const auto* receipt = std::get_if<Receipt>(&notice)) {
    limiter_.value().give_back(receipt->memory);
    tally_ += receipt->tally;
    if (receipt->mixed) tally_.rewired += *receipt->mixed;
    if (receipt->at_last) receipt->at_last();
  } else {
    relay_ = std::get<0>(notice)->relay();
    limiter_.emplace(std::get<0>(std::move(notice)), share_, bundles_, team_);
  }
  while (std::optional<Order> order = limiter_->admit()) {
    order->is_bundle ? limiter_node_.send<kBundles>(std::move(*order))
                     : limiter_node_.send<kLarge>(std::move(*order));
  }
  if (limiter_->done()) end_layer();
}

void Track::end_layer() {
  phase_.begin(limiter_.value().layer().edges(), 0);  // In case the layer has no subgraph.
  if (arbiter_)
    tally_.rewired += arbiter_->take(limiter_.value().layer(), phase_.context(share_), merge_);
  if (relay_)
    std::exchange(relay_, nullptr)->close(merge_.pusher(), phase_.context(share_).among(team_));
  tally_ = summed_over(team_, tally_);
  arbiter_.reset();
  limiter_.reset();
  rewiring_.reset();
  phase_.close_scratch();
  phase_.end();
  limiter_node_.send<kDone>(Arrival(LayerDone{layer_, tally_}));
}

// Not when the layer arrives, since all threads may be busy with another one for long.
void Track::begin_phase(const Layer& layer) {
  phase_.begin(layer.edges(), realization_.trades.least_work(layer.edges() / team_.size()));
}

Context Track::context_of(const Order& order) const {
  return phase_.context(order.memory).among(order.is_shared ? team_ : Team::alone());
}

Parcel<Track::Started> Track::start(const Order& order) {
  begin_phase(*order.layer);
  Subgraph subgraph = order.layer->subgraph(order.indices.front());
  subgraph.processes = context_of(order).team.size();
  NodeMap ids = subgraph.census && !subgraph.rules && !subgraph.is_whole
                    ? std::exchange(subgraph.ids, nullptr)
                    : nullptr;
  StartedGraph graph =
      realization_.begin(subgraph, RewiringStage::share_before(subgraph, context_of(order)));
  Receipt receipt{order.memory};
  if (counts(order)) receipt = {order.memory, {graph.chosen}, graph.mixed};
  return Parcel(Started{order, std::move(subgraph), std::move(graph), receipt, std::move(ids)});
}

Parcel<Track::Traded> Track::trade(Started started) {
  const Context share = RewiringStage::share_before(started.subgraph, context_of(started.order));
  const bool is_mixed = started.graph.mixed != nullptr;
  EdgeStream edges = realization_.trades.run(started.subgraph, std::move(started.graph), share);
  return Parcel(Traded{started.order, std::move(started.subgraph), std::move(edges),
                       started.receipt, is_mixed, std::move(started.ids)});
}

// The limiter lets nothing run beside a large subgraph, so the stage has it alone.
Parcel<Track::Finished> Track::rewire(Traded traded) {
  const Order& order = traded.order;
  const Subgraph& subgraph = traded.subgraph;
  const Context context = context_of(order);
  const bool is_contested = subgraph.rules && subgraph.rules->contested;
  const bool is_put_aside = arbiter_ && is_contested;
  if (!traded.is_mixed && !is_contested)
    take_result(rewiring_->run(subgraph, std::move(traded.edges), context), traded);
  if (subgraph.cohesion) connect(traded, context);
  if (is_put_aside) {
    arbiter_->put_aside(order.indices.front(), order.is_shared, subgraph.rules,
                        std::exchange(traded.edges, {}));
  } else if (is_contested) {
    take_result(rewiring_->run(subgraph, std::move(traded.edges), context), traded);
  }
  if (subgraph.census && counts(order))
    count_community(traded, !is_put_aside && context.team.is_alone());
  if (traded.ids)
    traded.edges = relabelled(std::move(traded.edges), traded.ids, subgraph.degrees->kind());
  return Parcel(Finished{std::move(traded.edges), traded.receipt});
}

void Track::connect(Traded& traded, Context context) {
  RewiringStage::Result result = connecting_.run(traded.subgraph, std::move(traded.edges), context);
  Rewired& first_draw = traded.receipt.tally.rewired;
  if (const auto mixed = std::exchange(traded.receipt.mixed, nullptr)) first_draw += *mixed;
  if (result.rewired.connected.redraws > 0) first_draw.discard(first_draw);
  take_result(std::move(result), traded);
}

void Track::take_result(RewiringStage::Result result, Traded& traded) const {
  traded.edges = std::move(result.edges);
  if (counts(traded.order)) traded.receipt.tally.rewired += result.rewired;
}

// The counter has no share. So the largest communities are left to a pass over the whole graph,
// when the layers are done with their memory.
void Track::count_community(Traded& traded, bool sees_edges) const {
  constexpr std::size_t kBesideBudget = 4 * kMiB;
  const Subgraph& subgraph = traded.subgraph;
  const Census::Entry entry = subgraph.census;
  if (is_always_connected(*subgraph.degrees)) return entry.count(1, 0);
  if (!sees_edges || PieceCounter::memory_for(subgraph) > kBesideBudget) return entry.doubt();
  const auto counter = std::make_shared<PieceCounter>(subgraph);
  traded.edges = watched(std::move(traded.edges),
                         [counter](std::span<const Edge> edges) { counter->see(edges); });
  traded.receipt.at_last = [=, isolated = subgraph.degrees->isolated(),
                            overlaps = subgraph.rules != nullptr] {
    overlaps && counter->pieces() > 1 ? entry.doubt() : entry.count(counter->pieces(), isolated);
  };
}

Parcel<Track::Screened> Track::make_bundle(const Order& order) {
  begin_phase(*order.layer);
  Bundle bundle =
      bundles_.run(*order.layer, order.indices, order.edges, phase_.context(order.memory));
  const Receipt receipt{order.memory, {bundle.chosen}};
  bundle = connecting_.run(rewiring_->screened(std::move(bundle)), phase_.context(order.memory));
  return Parcel(Screened{order, std::move(bundle), receipt}, order.number);
}

void Track::rewire_bundle(Screened screened) {
  if (arbiter_) arbiter_->put_aside(screened.order.indices, screened.bundle);
  auto [edges, rewired] = rewiring_->run(std::move(screened.bundle));
  LFRGEN_ASSERT(edges.held() <= screened.receipt.memory);
  screened.receipt.tally.rewired = rewired;
  bundle_rewiring_node_.send(Finished{std::move(edges), screened.receipt});
}

Parcel<Track::Notice> Track::merge(Finished finished) {
  if (relay_) {
    finished.edges.drain(
        [&](std::span<const Edge> edges) { relay_->take(edges, merge_.pusher()); });
  } else {
    merge_.add(std::move(finished.edges));
  }
  return Parcel<Notice>(finished.receipt);
}

}  // namespace lfrgen
