#include "pipeline/flow/attempt.hpp"

#include <deque>

#include "pipeline/flow/layer_order.hpp"
#include "pipeline/flow/track.hpp"
#include "pipeline/stages/finish.hpp"

namespace lfrgen {
namespace {

/// The branch of the job's seed for the finishers. Models take the first branches, and the last.
enum Branch : Count { kFinishers = ~Count{1} };

struct Phases {
  Phases(const Outline& outline, const Finishers& finishers, Run& run) {
    for (const Outline::OfLayer& layer : outline.layers) layers.push_back(&run.add(layer.name));
    if (outline.has_rules) mending = &run.add("merge");
    for (const auto& finisher : finishers)
      finishing.push_back(finisher->name().empty() ? nullptr : &run.add(finisher->name()));
    writing = &run.add(WriteStage::kName);
  }

  /// The one under which the merge's scratch traffic counts.
  Phase& merging() const { return mending != nullptr ? *mending : *writing; }

  std::vector<Phase*> layers;
  Phase* mending = nullptr;
  /// Null for a finisher that has none of its own.
  std::vector<Phase*> finishing;
  Phase* writing = nullptr;
};

void add_connecting(const Connected& made, Summary& summary) {
  summary.adjustments.insert(summary.adjustments.end(), {{"connecting_redraws", made.redraws},
                                                         {"connecting_switches", made.joins},
                                                         {"guarded_switches", made.guarded},
                                                         {"guarding_cut_short", made.cut_short}});
  if (made.cut_short == 0) return;
  summary.warnings.push_back(fmt::format(
      "in {} of the subgraphs, the random switches that follow the joining of pieces stopped at "
      "their limit. Those subgraphs are connected and have their degrees, but may not be uniform "
      "samples",
      made.cut_short));
}

class Flow {
 public:
  Flow(const Attempt& attempt, const Phases& phases, Run& run)
      : attempt_(attempt),
        phases_(phases),
        run_(run),
        outline_(attempt.model.outline()),
        order_(outline_, attempt.shares.has_serial_layers),
        merge_(outline_, outline_.has_local_edges, phases.merging().context(attempt.shares.merge)),
        flow_(run.session()),
        model_node_(flow_, std::bind_front(&Flow::draw, this)),
        merge_node_(flow_, std::bind_front(&Flow::gather, this)),
        finish_node_(flow_, std::bind_front(&Flow::finish, this)),
        write_node_(flow_, std::bind_front(&Flow::write, this)) {
    using tbb::flow::make_edge;
    for (std::size_t i = 0; i < outline_.layers.size(); ++i) {
      Track& track = tracks_.emplace_back(flow_, i, outline_.layers[i].own(attempt.method),
                                          *phases.layers[i], attempt.shares, merge_, run.team());
      make_edge(track.output(), merge_node_.node);
    }
    make_edge(model_node_.output(), merge_node_.node);
    make_edge(merge_node_.output(), finish_node_.node);
    make_edge(finish_node_.node, write_node_.node);
  }

  Summary run() {
    flow_.run(model_node_.node, attempt_.number);
    return summary_.value();
  }

 private:
  struct WholeGraph {
    Blueprint blueprint;
    FinishedGraph finished{};
    Tally tally{};
  };

  void draw(unsigned number) {
    const auto step = [&](std::string name, FunctionRef<void(const Progress&)> body) {
      Phase& phase = run_.add(std::move(name), phases_.layers.front());
      phase.begin(0, 0);
      body(phase.context(0).progress);
      phase.end();
    };
    Blueprint blueprint = attempt_.model.draw(attempt_.seed, number, step);
    layers_ = std::exchange(blueprint.layers, {});
    LFRGEN_ALWAYS_ASSERT(layers_.size() == tracks_.size());
    for (const auto& [name, layer] : layers_) census_ = census_ ? census_ : layer->census();
    begin_layers_after(std::nullopt);
    attempt_.writer.write_ahead(*blueprint.truth, phases_.writing->context(0).progress);
    model_node_.send(Arrival(std::move(blueprint)));
  }

  void begin_layers_after(std::optional<std::size_t> done) {
    for (const std::size_t layer : order_.after(done)) {
      std::shared_ptr<const Layer> own = std::move(layers_.at(outline_.layers[layer].name));
      Phase& keeper = *phases_.layers[order_.keeper_of(layer)];
      if (const auto relay = own->relay()) relay->open(keeper.context(attempt_.shares.kept[layer]));
      tracks_[layer].input().try_put(Parcel<Track::Notice>(std::move(own)));
    }
  }

  /// Waits for the ground truth and for every layer.
  void gather(Arrival arrival) {
    if (const auto* done = std::get_if<LayerDone>(&arrival)) {
      gathered_.tally.layers[outline_.layers[done->layer].name] = done->tally;
      begin_layers_after(done->layer);
    } else {
      gathered_.blueprint = std::get<Blueprint>(std::move(arrival));
    }
    if (++arrivals_ <= tracks_.size()) return;
    gathered_.finished.edges = merge_.merged();
    run_.team().count(&Team::Counters::made_edges, gathered_.finished.edges.size());
    merge_node_.send(std::move(gathered_));
  }

  Parcel<WholeGraph> finish(WholeGraph graph) {
    Phase& merging = phases_.merging();
    const FinishStage stage(merging.context(attempt_.shares.of_layers()).among(run_.team()),
                            merging.context(attempt_.shares.merge).among(run_.team()),
                            attempt_.method.is_guarded, census_.get());
    if (phases_.mending != nullptr) phases_.mending->begin(0, 0);
    graph.finished.edges = stage.run(std::move(graph.finished.edges), *graph.blueprint.truth,
                                     graph.blueprint.mending_seed, graph.tally);
    if (census_) graph.finished.census = census_->result(run_.team());
    if (phases_.mending != nullptr) phases_.mending->end();
    for (std::size_t i = 0; i < attempt_.finishers.size(); ++i) run_finisher(i, graph);
    return Parcel(std::move(graph));
  }

  void run_finisher(std::size_t index, WholeGraph& graph) {
    Phase* const own = phases_.finishing[index];
    Phase& phase = own != nullptr ? *own : phases_.merging();
    if (own != nullptr) own->begin(graph.finished.edges.size(), 0);
    const Seed seed = seed_of_finisher(attempt_.seed, attempt_.number, index);
    attempt_.finishers[index]->run(graph.finished, *graph.blueprint.truth, seed,
                                   after_layers(phase), phase.context(attempt_.shares.merge));
    if (own != nullptr) own->end();
  }

  Context after_layers(Phase& phase) const {
    return phase.context(attempt_.shares.of_layers() + outline_.tables_of_layers)
        .among(run_.team());
  }

  void write(WholeGraph graph) {
    const GroundTruth& truth = *graph.blueprint.truth;
    const DegreeSequence& degrees = truth.degrees();
    phases_.writing->begin(degrees.edges(), degrees.edges() / run_.team().size());
    FinishedGraph& finished = graph.finished;
    WriteStage::Input input = input_of(truth, std::move(finished.edges));
    input.graph.weights = std::move(finished.weights);
    attempt_.writer.run(std::move(input), after_layers(*phases_.writing).without(finished.held));
    phases_.writing->end();
    add_findings(finished,
                 summary_.emplace(summary_of(truth, outline_, attempt_.method, graph.tally)));
  }

  const Attempt& attempt_;
  const Phases& phases_;
  Run& run_;
  const Outline& outline_;
  LayerOrder order_;

  MergeStage merge_;
  /// Those that have not begun.
  Layers layers_;
  std::shared_ptr<Census> census_;
  WholeGraph gathered_;
  std::size_t arrivals_ = 0;
  std::optional<Summary> summary_;

  FlowGraph flow_;
  SerialNode<unsigned, Arrival> model_node_;
  std::deque<Track> tracks_;
  SerialNode<Arrival, WholeGraph> merge_node_;
  StageNode<WholeGraph, WholeGraph> finish_node_;
  SerialNode<WholeGraph, WholeGraph> write_node_;
};

}  // namespace

Seed seed_of_finisher(Seed seed, unsigned attempt, std::size_t index) {
  return seed.split(kFinishers).split(attempt).split(index);
}

void add_findings(const FinishedGraph& finished, Summary& summary) {
  const auto append = [](auto& list, const auto& more) {
    list.insert(list.end(), more.begin(), more.end());
  };
  append(summary.requested, finished.requested);
  append(summary.realised, finished.realised);
  append(summary.notes, finished.notes);
  append(summary.warnings, finished.warnings);
}

WriteStage::Input input_of(const GroundTruth& truth, EdgeStream edges) {
  return {truth.degrees(), std::move(edges), truth.labels(), truth.columns()};
}

Summary summary_of(const GroundTruth& truth, const Outline& outline, const Method& method,
                   const Tally& tally) {
  Summary summary = truth.summary(tally);
  for (const Outline::OfLayer& layer : outline.layers)
    summary.chosen.push_back(tally.layers.at(layer.name).chosen.figures(layer.name));
  const Tally::OfLayer total = tally.total();
  summary.of_all_layers = total.chosen;
  if (total.rewired.cut_short > 0) {
    summary.warnings.push_back(fmt::format(
        "in {} of the subgraphs, the random switches that remove the bias of rewiring stopped at "
        "their limit. All degrees are exact, but those subgraphs may not be uniform samples",
        total.rewired.cut_short));
  }
  if (method.is_guarded) add_connecting(total.rewired.connected, summary);
  return summary;
}

Summary run_flow(const Attempt& attempt, Run& run) {
  const Phases phases(attempt.model.outline(), attempt.finishers, run);
  Summary summary = Flow(attempt, phases, run).run();
  phases.merging().close_scratch();
  for (Phase* phase : phases.finishing) {
    if (phase != nullptr) phase->close_scratch();
  }
  phases.writing->close_scratch();
  return summary;
}

}  // namespace lfrgen
