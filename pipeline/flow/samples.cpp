#include "pipeline/flow/samples.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"
#include "core/support/radix_sort.hpp"
#include "pipeline/flow/attempt.hpp"
#include "pipeline/flow/worst_sample.hpp"
#include "pipeline/stages/connecting.hpp"
#include "pipeline/stages/finish.hpp"
#include "pipeline/stages/guard.hpp"
#include "pipeline/stages/realization.hpp"

namespace lfrgen {
namespace {

/// Samples share a task until it has about so many edges, since TBB takes microseconds for each.
constexpr Count kEdgesATask = 4096;
/// Tasks that may be done and wait to be written, for each lane.
constexpr std::size_t kTasksALane = 2;

Count samples_a_task(const Outline& outline) { return divide_up(kEdgesATask, outline.edges + 16); }

/// The threads that make samples at a time, and the share of each.
struct Lanes {
  std::size_t count = 0;
  std::size_t memory = 0;
};

/// What one thread needs for a sample's finishers and its examiner.
std::size_t memory_after_trades(const Series& series) {
  const Outline& outline = series.model.outline();
  std::size_t least = series.examiner != nullptr ? series.examiner->least_memory(outline.edges) : 0;
  for (const auto& finisher : series.finishers)
    least = std::max(least, finisher->needs(outline).least + sizeof(Weight) * outline.edges);
  return least;
}

Lanes lanes_for(const Series& series, const Resources& resources) {
  const Outline& outline = series.model.outline();
  if (series.count == 1 || outline.edges > kMostEdgesSideBySide) return {};
  Subgraph graph = outline.layers.front().largest.value();
  graph.in_cache = series.method.trades_in_cache(*graph.degrees);
  // Side by side, no start may borrow beside the budget.
  Method strict = series.method;
  if (strict.pairs_ends(*graph.degrees)) strict.start = Start::kConfigurationModel;
  std::size_t least = 0;
  with_threads(1, [&] {
    least = std::max(RewiringStage::least_memory(graph, Realization(strict).least_memory(graph)),
                     memory_after_trades(series));
  });
  if (graph.cohesion) least = std::max(least, Guard::memory_with_repair(graph));
  const std::size_t own_ids = has_arcs(outline.kind) ? sizeof(Node) * outline.nodes : 0;
  const std::size_t a_sample =
      (series.finishers.empty() ? 1 : 2) * sizeof(Word) * outline.edges + kKiB;
  const std::size_t waiting =
      series.examiner != nullptr ? 1 : kTasksALane * samples_a_task(outline);
  const std::size_t results = own_ids + (waiting + 1) * a_sample;
  const std::size_t held = outline.tables + (series.examiner != nullptr ? 0 : series.writer_memory);
  const std::size_t free = resources.memory - std::min(resources.memory, held);
  const std::size_t count =
      std::min<Count>({free / (least + results), resources.threads, series.count});
  if (count == 0 || (count == 1 && !graph.in_cache)) return {};
  return {count, free / count - results};
}

std::vector<Phase*> phases_of(const Finishers& finishers, Run& run) {
  std::vector<Phase*> phases;
  for (const auto& finisher : finishers) phases.push_back(&run.add(finisher->name()));
  return phases;
}

class SideBySide {
 public:
  SideBySide(const Series& series, Lanes lanes, Run& run)
      : series_(series),
        outline_(series.model.outline()),
        lanes_(lanes),
        session_(run.session()),
        realization_(series.method),
        making_(run.add(outline_.layers.front().name)),
        finishing_(phases_of(series.finishers, run)),
        writing_(run.add(series.examiner != nullptr ? "measure" : WriteStage::kName)),
        tasks_(kTasksALane * lanes.count) {}

  Summary run() {
    const Count edges = series_.count == Series::kEndless ? 0 : series_.count * outline_.edges;
    making_.begin(edges, realization_.trades.least_work(edges));
    for (Phase* phase : finishing_) phase->begin(edges, 0);
    writing_.begin(edges, edges);
    with_threads(lanes_.count, [&] {
      ordered_pipeline(tasks_.size(), std::bind_front(&SideBySide::assign, this),
                       guarded(&SideBySide::make), guarded(&SideBySide::write));
    });
    const auto end = [](Phase* phase) {
      phase->close_scratch();
      phase->end();
    };
    end(&making_);
    std::for_each(finishing_.begin(), finishing_.end(), end);
    end(&writing_);
    return worst_.summary(series_.count);
  }

 private:
  struct Sample {
    std::shared_ptr<const GroundTruth> truth;
    /// Its edges and weights are in RAM, until the writer takes them.
    FinishedGraph graph;
    Tally::OfLayer tally;

    WriteStage::Input take() {
      WriteStage::Input input = input_of(*truth, std::move(graph.edges));
      input.graph.weights = std::exchange(graph.weights, {});
      return input;
    }
  };
  struct Task {
    Count first = 0;
    std::vector<Sample> samples;
  };

  /// An error has to stop the other lanes too.
  std::function<void(std::size_t)> guarded(void (SideBySide::*step)(Task&)) {
    return [this, step](std::size_t token) {
      session_.guarded([&] { (this->*step)(tasks_[token]); });
    };
  }

  bool assign(std::size_t token) {
    const Count count = std::min(samples_a_task(outline_), series_.count - assigned_);
    tasks_[token] = {std::exchange(assigned_, assigned_ + count), std::vector<Sample>(count)};
    return count > 0;
  }

  void make(Task& task) {
    with_threads(1, [&] {
      for (Count index = task.first; Sample & sample : task.samples) {
        const Seed seed = series_.seed_of(index);
        sample = sample_of(seed, making_.context(lanes_.memory));
        for (std::size_t i = 0; i < finishing_.size(); ++i) finish(sample, i, seed);
        if (series_.examiner != nullptr)
          series_.examiner->examine(index, sample.take().graph, writing_.context(lanes_.memory));
        ++index;
      }
    });
  }

  Sample sample_of(Seed seed, Context context) const {
    context.progress.check();
    const Blueprint blueprint = series_.model.draw(
        seed, 0, [&](const std::string& /*name*/, auto step) { step(context.progress); });
    const Subgraph graph = blueprint.layers.at(outline_.layers.front().name)->subgraph(0);
    const Context share = RewiringStage::share_before(graph, context);
    StartedGraph start = realization_.begin(graph, share);
    Tally::OfLayer tally{start.chosen};
    RewiringStage::Result made{realization_.trades.run(graph, std::move(start), share)};
    if (graph.cohesion)
      made = ConnectingStage(series_.method, context.progress)
                 .run(graph, std::move(made.edges), context);
    tally.rewired = made.rewired;
    Buffer<Edge> sorted(graph.degrees->edges());
    Buffer<Edge> edges;
    edges.reserve(sorted.size());
    made.edges.drain([&](std::span<const Edge> block) {
      edges.insert(edges.end(), block.begin(), block.end());
    });
    LFRGEN_ALWAYS_ASSERT(edges.size() == sorted.size());
    radix_sort(edges, sorted);
    return {blueprint.truth, {EdgeStream(std::move(sorted))}, tally};
  }

  /// The weights are listed at once, so that nothing of the lane's share waits for the writer.
  void finish(Sample& sample, std::size_t index, Seed seed) const {
    FinishedGraph& graph = sample.graph;
    const Context context =
        finishing_[index]->context(lanes_.memory).without(sizeof(Weight) * outline_.edges);
    series_.finishers[index]->run(graph, *sample.truth, seed_of_finisher(seed, 0, index), context,
                                  context.with(0));
    Buffer<Edge> edges = graph.edges.read_all();
    if (graph.weights) graph.weights = graph.weights.listed_for(edges);
    graph.edges = EdgeStream(std::move(edges));
  }

  void write(Task& task) {
    for (Sample& sample : task.samples) {
      const Connected& connected = sample.tally.rewired.connected;
      LFRGEN_ALWAYS_ASSERT(connected.least_share == 0);
      if (connected.failed > 0) refuse("{}. {}", kBlocksKeepApart, series_.model.advice());
      if (series_.examiner == nullptr) {
        WriteStage& writer = series_.writer_of(task.first);
        writer.open(Team::alone());
        writer.run(sample.take(), writing_.context(series_.writer_memory));
      }
      review(task.first++, sample);
    }
  }

  // A summary takes longer than a tiny sample, and without finishers few samples differ in more
  // than their counts.
  void review(Count index, const Sample& sample) {
    const bool is_new =
        seen_.emplace(sample.tally.chosen.starts, sample.tally.rewired.connected.cut_short).second;
    if (!is_new && finishing_.empty()) return;
    Summary summary = summary_of(*sample.truth, outline_, series_.method,
                                 {{{outline_.layers.front().name, sample.tally}}});
    add_findings(sample.graph, summary);
    worst_.add(index, std::move(summary));
  }

  const Series& series_;
  const Outline& outline_;
  Lanes lanes_;
  Session& session_;
  Realization realization_;
  Phase& making_;
  std::vector<Phase*> finishing_;
  Phase& writing_;
  std::vector<Task> tasks_;
  Count assigned_ = 0;
  std::set<std::pair<decltype(Choices::starts), Count>> seen_;
  WorstSample worst_;
};

Summary make_one(const Series& series, Count index, Run& run) {
  return Pipeline(series.model, series.method, series.writer_of(index), series.finishers)
      .run(series.seed_of(index), run);
}

/// Progress shows one phase for all, since their own would be thousands.
Summary examine_one_by_one(const Series& series, Run& run) {
  Phase& phase = run.add("null models");
  phase.begin(series.count * series.model.outline().edges, series.count);
  WorstSample worst;
  for (Count i = 0; i < series.count; ++i) {
    Run own(run.session(), run.resources(), false);
    worst.add(i, make_one(series, i, own));
    phase.context(0).progress.advance(1);
  }
  phase.end();
  return worst.summary(series.count);
}

}  // namespace

Summary make_samples(const Series& series, Run& run) {
  if (const Lanes lanes = lanes_for(series, run.resources()); lanes.count > 0)
    return SideBySide(series, lanes, run).run();
  if (series.examiner != nullptr) return examine_one_by_one(series, run);
  WorstSample worst;
  const std::size_t earlier_phases = run.phases();
  for (Count i = 0; i < series.count; ++i) {
    // No manifest will ever list them.
    if (series.count == Series::kEndless) run.forget_phases(earlier_phases);
    worst.add(i, make_one(series, i, run));
  }
  return worst.summary(series.count);
}

}  // namespace lfrgen
