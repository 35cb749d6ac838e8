// The jobs that make a random graph with given degrees: realize and randomize.

#include <nlohmann/json.hpp>

#include "core/graph/edge_stream.hpp"
#include "core/support/parallel.hpp"
#include "lfr/communities/feasibility.hpp"
#include "pipeline/jobs/destination.hpp"
#include "pipeline/jobs/input.hpp"
#include "pipeline/jobs/jobs.hpp"
#include "pipeline/options/request.hpp"
#include "randomization/realization.hpp"

namespace lfrgen {
namespace {

/// Makes a graph on ranks, sorts it under the nodes' ids, and delivers it to a file or a callback.
class NullModel {
 public:
  using Maker = FunctionRef<void(EdgeVisitor, Context)>;

  NullModel(const Settings& settings, const EdgeCallback* callback, Run& run)
      : callback_(callback),
        run_(run),
        force_(settings.flag("force")),
        path_(callback != nullptr
                  ? "-"
                  : settings.required("output",
                                      "name a file for the graph, or - for standard output")),
        manifest_path_(settings.text("manifest")),
        type_(file_type_of(settings, path_)) {
    if (manifest_path_ == path_ && callback == nullptr)
      settings.reject("manifest", "is also the --output");
    if (manifest_path_) check_replaceable(*manifest_path_, force_);
  }

  const std::string& path() const { return path_; }
  bool force() const { return force_; }

  /// `held` bytes are in use elsewhere, and the maker needs `maker()`. Calls `body` with workers.
  void with_plan(const DegreeSequence& degrees, std::size_t held, Count copies,
                 FunctionRef<std::size_t()> maker, FunctionRef<void()> body) {
    Resources& resources = run_.resources();
    const Count edges = degrees.edges();
    std::size_t least = 0;
    resources.fit([&] {
      maker_memory_ = std::max(maker(), writer_memory(type_, edges));
      sorter_memory_ = Sorter::least_memory(edges);
      return least = held + maker_memory_ + sorter_memory_;
    });
    // The sorter fills only during the last round, so the randomiser comes first.
    const std::size_t spare = resources.memory - least;
    const std::size_t for_maker =
        std::max(std::min<std::size_t>(spare / 10 * 8, 12 * edges), spare / 2);
    maker_memory_ += for_maker;
    sorter_memory_ += spare - for_maker;
    const Count bytes = sizeof(Edge) * edges;
    resources.check_space(bytes - std::min(bytes, sorter_memory_), path_,
                          copies * foreseeable_bytes(type_, path_, degrees.nodes(), edges));
    with_threads(resources.threads, body);
  }

  void make(const DegreeSequence& degrees, std::span<const Node> ids, const NodeLabels& labels,
            Count rounds, const std::string& path, Maker maker) {
    Outputs outputs(force_);
    OutputFile* const file = callback_ != nullptr ? nullptr : &outputs.add(path);
    const Count edges = degrees.edges();
    Stage& randomise = run_.add("randomise");
    Stage& write = run_.add("sort and write");
    {
      auto sorter = edge_sorter(degrees.nodes(), edges, write.context(sorter_memory_));
      run_.perform(randomise, edges, rounds * degrees.ends(), [&] {
        maker(
            [&](std::span<const Edge> block) {
              visit_mapped(
                  block, [&](Edge e) { return make_edge(ids[first(e)], ids[second(e)]); },
                  sorter->pusher());
            },
            randomise.context(maker_memory_));
        randomise.close_scratch();
      });
      if (sorter->size() != edges) throw std::logic_error("the randomiser lost edges");
      run_.perform(write, edges, edges, [&] {
        EdgeStream sorted = stream_of(std::move(sorter));
        SortedGraph graph{degrees.nodes(), std::move(sorted), labels};
        const Context context = write.context(maker_memory_);
        if (callback_ != nullptr) return hand_over(std::move(graph), *callback_, context.progress);
        write_with_ids(std::move(graph), type_, *file, outputs, run_.session(), context);
        outputs.commit();
      });
    }
    write.close_scratch();
  }

  Json finish(Json manifest, const DegreeSequence& degrees) const {
    if (callback_ == nullptr) {
      warn_of_isolated_nodes(degrees, type_.format, run_.session());
      manifest["options"].update({{"output", path_}, {"format", type_.name()}});
    }
    describe(run_.resources(), manifest["options"]);
    manifest["realised"] = figures_of(degrees);
    add_costs(run_, manifest);
    Outputs outputs(force_);
    if (manifest_path_) outputs.add(*manifest_path_).write(to_text(manifest));
    outputs.commit();
    return manifest;
  }

 private:
  const EdgeCallback* callback_;
  Run& run_;
  bool force_;
  std::string path_;
  std::optional<std::string> manifest_path_;
  FileType type_;
  std::size_t maker_memory_ = 0;
  std::size_t sorter_memory_ = 0;
};

std::string sample_path(std::string pattern, Count index) {
  for (std::size_t at = 0; (at = pattern.find("{}")) != std::string::npos;)
    pattern.replace(at, 2, std::to_string(index));
  return pattern;
}

Buffer<Node> ranked_trades(std::span<const NodePair> trades, const NodeLabels& labels,
                           std::span<const Node> ranks) {
  Buffer<Node> pairs;
  for (const NodePair trade : trades) {
    if (trade.u == trade.v)
      refuse("a trade needs two different nodes, but one has {} twice", trade.u);
    const auto u = labels.find(trade.u, static_cast<Node>(ranks.size()));
    const auto v = labels.find(trade.v, static_cast<Node>(ranks.size()));
    if (u && v) pairs.insert(pairs.end(), {ranks[*u], ranks[*v]});
  }
  return pairs;
}

Method method_for(const Settings& settings, const InMemory& given) {
  Method method = method_of(settings);
  if (!given.trades) return method;
  if (!settings.has("algorithm")) method.algorithm = &kImCb;
  if (!method.algorithm->supports(Trades::kUniform))
    settings.reject("algorithm", "cannot take a caller's trades. Use im-cb or em-cb");
  for (const char* name : {"trades", "rounds"}) {
    if (settings.has(name)) settings.reject(name, "does not go with a caller's own trades");
  }
  return method;
}

}  // namespace

Json realize_job(const Settings& settings, const EdgeCallback* edges, Session& session) {
  DegreeParameters model = degree_model_of(settings);
  const Method method = method_of(settings);
  const DegreeSequence typical = resolve(model);
  Run run(session, Resources::of(settings));
  NullModel null_model(settings, edges, run);
  check_replaceable(null_model.path(), null_model.force());
  if (!model.given && !settings.has("max-degree"))
    session.note(fmt::format("using --max-degree {}", model.largest()));
  const Count seed = seed_of(settings, session);
  const NodeDegrees degrees(model, Seed(seed).split(0));

  Start start = method.start;
  const auto make = [&](EdgeVisitor out, Context context) {
    start = realize(degrees.sorted(), method, Seed(seed).split(1), out, context);
  };
  null_model.with_plan(
      degrees.sorted(), (model.given ? 2 : 1) * sizeof(Node) * model.nodes, 1,
      [&] { return realization_memory(degrees.sorted(), method); },
      [&] {
        null_model.make(degrees.sorted(), degrees.nodes_by_rank(), {}, method.rounds,
                        null_model.path(), make);
      });
  if (start != method.start)
    session.warn(
        "the degrees were too dense for the configuration model, so the start was Havel-Hakimi");

  Json manifest = new_manifest(kRealize);
  describe(model, manifest["options"]);
  if (model.given) manifest["options"]["degrees"] = settings.text("degrees").value_or("");
  describe(method, seed, kRealize, manifest["options"]);
  manifest["adjustments"] = {{"havel_hakimi_fallbacks", start != method.start ? 1 : 0}};
  return null_model.finish(manifest, degrees.sorted());
}

Json randomize_job(const Settings& settings, const InMemory& given, Session& session) {
  const Method method = method_for(settings, given);
  const Count samples =
      settings.count("samples", 1, given.edges != nullptr ? 1 : 1'000'000).value_or(1);
  Run run(session, Resources::of(settings));
  NullModel null_model(settings, given.edges, run);
  if (samples > 1 && null_model.path().find("{}") == std::string::npos) {
    settings.reject("output",
                    "needs {} for the index of each of the --samples, as in 'null-{}.txt'");
  }
  for (Count i = 0; i < samples; ++i)
    check_replaceable(sample_path(null_model.path(), i), null_model.force());
  Graph graph = read_input(settings, given.graph, run);
  const Count seed = seed_of(settings, session);

  const DegreeSequence degrees = DegreeSequence::of(graph.degrees);
  Chain chain = chain_of(degrees, method, Seed(0));
  const Count own_turns = given.trades ? 2 * given.trades->size() : 0;
  Buffer<Node> ids = degrees.nodes_by_rank(graph.degrees);
  release(graph.degrees);
  const Buffer<Node> ranks = inverted(ids);
  const Buffer<Node> pairs =
      ranked_trades(given.trades.value_or(std::span<const NodePair>()), graph.labels, ranks);
  if (given.trades) chain.own_trades = std::make_shared<ListedTrades>(pairs);

  const std::size_t held = graph.held_memory(run.resources().memory) +
                           sizeof(Node) * (2 * Count{degrees.nodes()} + own_turns);
  null_model.with_plan(
      degrees, held, samples, [&] { return randomizer_memory(*method.algorithm, chain); },
      [&] {
        for (Count i = 0; i < samples; ++i) {
          null_model.make(
              degrees, ids, graph.labels, method.rounds, sample_path(null_model.path(), i),
              [&](EdgeVisitor out, Context context) {
                chain.seed = Seed(seed).split(i);
                randomized(*method.algorithm, chain,
                           relabelled(graph.edges->stream(), {std::shared_ptr<void>(), &ranks}),
                           context)
                    .drain(out);
              });
        }
      });

  Json manifest = new_manifest(kRandomize);
  for (const char* name : {"input", "input-format", "header", "ids"}) {
    if (const auto text = settings.text(name)) manifest["options"][name] = *text;
  }
  describe(method, seed, kRandomize, manifest["options"]);
  manifest["options"]["samples"] = samples;
  manifest["adjustments"] = {{"loops", graph.dropped.loops},
                             {"repeated_edges", graph.dropped.repeats},
                             {"one_way_arcs", graph.dropped.one_way_arcs},
                             {"weights", graph.dropped.weights}};
  return null_model.finish(manifest, degrees);
}

}  // namespace lfrgen
