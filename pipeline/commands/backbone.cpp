#include "analysis/significance/comparison.hpp"
#include "core/formats/reading/graph/transposing.hpp"
#include "core/options/bindings.hpp"
#include "model/options/connection.hpp"
#include "model/options/method.hpp"
#include "pipeline/commands/null_tests/backbone_output.hpp"
#include "pipeline/commands/null_tests/backbone_samples.hpp"
#include "pipeline/commands/null_tests/stored_sample.hpp"
#include "pipeline/commands/steps/input.hpp"
#include "pipeline/commands/steps/null_model.hpp"

namespace lfrgen {
namespace {

using namespace rows;

struct Backbone {
  bool of_columns = false;
  double alpha = 0.05;
  Correction correction = Correction::kHolm;
  std::optional<Count> samples;
  std::optional<std::string> table;
};

OptionRows own_rows() {
  using enum Correction;
  return {
      {"Statistics", "side", choice(&Backbone::of_columns, {{"rows", false}, {"columns", true}}),
       "whether the pairs are of rows, which are an edge list's first nodes, or of columns (rows)"},
      {"Statistics", "alpha", real(&Backbone::alpha, "P", 0, 1), "the level of the tests (0.05)"},
      {"Statistics", "correction",
       choice(&Backbone::correction,
              {{"holm", kHolm}, {"bonferroni", kBonferroni}, {"fdr", kFdr}, {"none", kNone}}),
       "how to allow for testing all pairs; fdr is Benjamini and Hochberg's (holm)"},
      {"Statistics", "samples", whole(&Backbone::samples, "N", 1, kMostBackboneSamples),
       "the null models to compare with (default: enough for the correction)"},
      {"Output", "table", text(&Backbone::table, "FILE"),
       "where the pairs and their p-values go, as CSV (default: standard output, unless there "
       "is --output or --json)",
       kCircumstance}};
}

void complete_own(Arguments& arguments) {
  const auto& own = arguments.get<Backbone>();
  const std::optional<std::string>& graph = arguments.get<Output>().path;
  if (own.alpha == 0 || own.alpha == 1)
    arguments.reject(own.alpha, "has to be above 0 and below 1");
  arguments.check_needs("format", "output");
  const auto& blocks = arguments.get<BlockChoice>();
  if (blocks.kind() == BlockChoice::Kind::kCommunities)
    arguments.reject(blocks.source, "is not for a backbone. Use degrees or auto");
  if (own.of_columns && blocks.source && blocks.source->labels)
    arguments.reject(own.of_columns,
                     "does not go with labels for blocks. Pass the transposed graph");
  if (own.table && own.table == graph) arguments.reject(own.table, "is also the --output");
  for (const std::optional<std::string>* path : {&own.table, &graph}) {
    if (*path == "-" && arguments.uses("json"))
      arguments.reject(*path, "and --json cannot both be standard output. Name a file");
  }
}

const OptionGroup kOwnOptions{own_rows, complete_own};

OptionGroups groups() {
  return {&kConfigOptions,   &kGraphOptions,     &kBipartiteOptions, &kParsingOptions,
          &kOwnOptions,      &kConnectedOptions, &kBlockOptions,     &kMethodOptions,
          &kResourceOptions, &kOutputOptions,    &kJsonOptions,      &kQuietOptions};
}

void prepare(Arguments& arguments) {
  start_from_input(arguments);
  arguments.get<KindChoice>().bipartite = true;
  arguments.add<CommunityInput>();
}

/// Every two rows that have a column are tested. Leaving out those that share none would choose
/// the tests by their outcome, and would let a sparse random graph have a backbone.
Count pairs_to_test(const DegreeSequence& degrees) {
  const Count rows = degrees.connected();
  if (rows < 2)
    refuse("a backbone needs two nodes with an edge on its side, and the graph has {}", rows);
  return rows * (rows - 1) / 2;
}

/// From here on, the side that is tested is called the rows.
Graph read_with_side_first(const Job& job, Run& run) {
  Graph graph = read_input(job.arguments, job.given.graph, run);
  if (!job.arguments.get<Backbone>().of_columns) return graph;
  const std::size_t held = input_memory(job.arguments, graph);
  run.resources().fit_step([&] { return held + Sorter::least_memory(graph.edges->size()); });
  run.perform("transpose", graph.edges->size(), 0, run.resources().memory - held,
              [&](Context context) { transpose(graph, context); });
  return graph;
}

class PairCounting final : public Examiner {
 public:
  explicit PairCounting(const DegreeSequence& degrees) : degrees_(degrees) {}

  std::size_t least_memory(Count edges) const override {
    return StoredSample::least_memory(edges, false) + memory_for_shared_neighbours(degrees_);
  }

  void examine(Count /*sample*/, SortedGraph graph, Context context) override {
    StoredSample stored(std::move(graph), memory_for_shared_neighbours(degrees_), context);
    pairs.value().add_sample(stored.edges(), stored.rest());
    context.progress.advance(degrees_.edges());
  }

  std::optional<RowPairs> pairs;

 private:
  const DegreeSequence& degrees_;
};

/// Each thread gets a tally of its own, as far as half of the spare memory has room.
std::size_t reserve_tallies(NullModel& null, PairCounting& counting, std::size_t for_output,
                            const Resources& resources) {
  const RowPairs& pairs = counting.pairs.value();
  null.model().hold(pairs.memory_for(1) + ManyTests::memory_for(pairs.size()) + for_output);
  const std::size_t spare = resources.memory - null.fit(counting).least_memory_bytes;
  const std::size_t of_one = pairs.memory_for(1) - pairs.memory_for(0);
  const std::size_t further = std::min(resources.threads - 1, spare / 2 / (of_one + 1));
  null.model().hold(further * of_one);
  return 1 + further;
}

void count_pairs(EdgeList& arcs, const DegreeSequence& degrees, NullModel& null,
                 PairCounting& counting, Run& run) {
  const std::size_t held = null.model().outline().tables + sizeof(Count) * degrees.rows();
  run.resources().fit_step([&] { return held + memory_for_shared_neighbours(degrees); });
  run.perform("count pairs", arcs.size(), 0, run.resources().memory - held,
              [&](Context context) { counting.pairs.emplace(arcs, degrees, context); });
}

Result run_backbone(Job& job, Session& session) {
  const Arguments& arguments = job.arguments;
  auto& own = job.arguments.get<Backbone>();
  check_files_name_nodes(arguments);
  arguments.inputs().takes_hashes = job.wants_json();
  Run run(session, resources_of(arguments));
  BackboneOutput output(job, own.table, session);
  Graph graph = read_with_side_first(job, run);
  const DegreeSequence degrees = graph.sequence();
  ManyTests tests{own.correction, own.alpha, pairs_to_test(degrees)};
  const auto settle_samples = [&] {
    own.samples = backbone_samples(arguments, own.samples, tests, degrees.edges(), session);
  };
  // Counting the candidates may take long, and only one correction needs them for a refusal.
  if (own.correction != Correction::kFdr) settle_samples();
  EdgeList& arcs = *graph.edges;
  NullModel null(job, std::move(graph), Memberships(), run);
  PairCounting counting(degrees);
  count_pairs(arcs, degrees, null, counting, run);
  RowPairs& pairs = counting.pairs.value();
  tests.candidates = pairs.size();
  if (own.correction == Correction::kFdr) settle_samples();

  const std::size_t for_output = output.least_memory(pairs.size());
  const std::size_t tallies = reserve_tallies(null, counting, for_output, run.resources());
  run.perform("list pairs", arcs.size(), 0, null.free_memory(),
              [&](Context context) { pairs.load(tallies, context); });

  const Count samples = own.samples.value();
  Manifest manifest = null.examine(samples, counting);
  manifest.realised.push_back({"tested_pairs", tests.tests});
  TestedPairs tested{pairs,    null.model().labels().of_tails(), pairs.take_tally(), {}, samples,
                     own.alpha};
  tested.corrected = tests.corrected(tested.tally.extreme, samples);
  run.perform("write", 0, 0, null.free_memory() + for_output,
              [&](Context context) { output.write(tested, degrees.rows(), manifest, context); });
  return {.json = to_json(manifest),
          .summary =
              fmt::format("{} of {} pairs of {} share more {} than chance explains\n",
                          grouped(std::get<Count>(value_of(manifest.realised, "backbone_pairs"))),
                          grouped(tests.tests), own.of_columns ? "columns" : "rows",
                          own.of_columns ? "rows" : "columns")};
}

}  // namespace

extern const Command kBackbone{
    .name = "backbone",
    .usage = "GRAPH [--alpha P] [--correction NAME] [--output FILE]",
    .positional = "input",
    .summary = "Find the rows of a bipartite graph that share unusually many columns",
    .examples =
        "lfrgen backbone sites.csv --side columns\n"
        "lfrgen backbone votes.csv --correction fdr --output allies.graphml --table allies.csv",
    .groups = groups,
    .prepare = prepare,
    .run = run_backbone};

}  // namespace lfrgen
