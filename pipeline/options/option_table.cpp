#include "pipeline/options/option_table.hpp"

#include <map>

#include "core/options/bindings.hpp"

namespace lfrgen {
namespace {

using namespace bindings;
using enum OptionSpec::Trait;

constexpr unsigned kDrawing = kGenerate | kRealize;
constexpr unsigned kRandom = kDrawing | kRandomize;
constexpr unsigned kReading = kRandomize | kConvert | kStats | kFit;
/// `generate` has a graph to read only with `--like`.
constexpr unsigned kParsing = kReading | kGenerate;
constexpr unsigned kWriting = kRandom | kConvert;
constexpr unsigned kAll = kWriting | kStats | kFit;

Alternatives<const Randomizer*> randomizers() {
  Alternatives<const Randomizer*> all;
  for (const Randomizer* randomizer : kRandomizers) all.emplace_back(randomizer->name, randomizer);
  return all;
}

Alternatives<std::optional<CommunityLayout>> community_layouts() {
  return {{"nodes", CommunityLayout::kNodes}, {"members", CommunityLayout::kMembers}};
}

using Rivals = std::vector<std::string_view>;

/// Adds the other sources of all degrees: a graph, and the lists of one with arcs.
Rivals or_lists(Rivals rivals) {
  rivals.insert(rivals.end(), {"like", "out-degrees", "in-degrees", "row-sums", "column-sums"});
  return rivals;
}

#define FIELD(MEMBER) (+[](Request & request) -> auto& { return request.MEMBER; })

// clang-format off
std::vector<OptionSpec> make_table() {
  return {
    {"Input", "config", kRandom, text(FIELD(config), "FILE"),
     "INI file whose keys are these options, or a manifest; the command line overrides it",
     kUnrecorded},
    {"Input", "input", kReading, text(FIELD(input), "GRAPH"),
     "the graph; - is standard input", kInputFile},
    {"Input", "like", kGenerate, text(FIELD(input), "GRAPH"),
     "make a replica of this graph and its --communities: each node keeps its internal and its "
     "external degree", kInputFile | kHashed},
    {"Input", "directed", kReading | kRealize, flag(FIELD(directed)),
     "edges are arcs from the first node to the second, and in- and out-degrees are kept"},
    {"Input", "bipartite", (kReading & ~kFit) | kRealize, flag(FIELD(bipartite)),
     "first and second nodes are two sides, a matrix's rows and columns, with ids of their own"},
    {"Input", "weights", kConvert | kStats,
     choice(FIELD(weights), {{"drop", WeightUse::kDrop}, {"keep", WeightUse::kKeep}}),
     "whether the edges' weights are read (drop)"},
    {"Input", "weights", kRandomize,
     choice(FIELD(weights), {{"drop", WeightUse::kDrop}, {"shuffle", WeightUse::kShuffle},
                             {"strengths", WeightUse::kStrengths}}),
     "deal the input's weights out at random, or fit weights that keep each node's strength (drop)"},
    {"Input", "input-format", kParsing, format(FIELD(reading.format)),
     fmt::format("as --format, or {} (default: from content and name)",
                 format_names("or", [](const Format& each) { return each.write == nullptr; })),
     kRecordedAsGiven},
    {"Input", "header", kParsing,
     choice(FIELD(reading.header),
            {{"auto", Choice::kAuto}, {"yes", Choice::kYes}, {"no", Choice::kNo}}),
     "whether a table starts with column names (auto)", kRecordedAsGiven},
    {"Input", "ids", kParsing,
     choice(FIELD(reading.names),
            {{"auto", Choice::kAuto}, {"names", Choice::kYes}, {"numbers", Choice::kNo}}),
     "what a table's node ids are; names also says that a matrix's rows have some (auto)", kRecordedAsGiven},
    {"Input", "strict", kParsing, flag(FIELD(reading.strict)),
     "refuse loops, repeated edges, one-way arcs and weights instead of dropping them",
     kUnrecorded},
    {"Input", "communities", kConvert | kStats | kFit, text(FIELD(communities), "FILE|ATTRIBUTE"),
     "a file of the graph's communities, or the attribute of its nodes that has them", kInputFile},
    {"Input", "communities", kGenerate, text(FIELD(communities), "FILE|ATTRIBUTE"),
     "each node's communities, instead of drawn ones; with --like, also an attribute of its nodes",
     kInputFile | kHashed},
    {"Input", "macro-communities", kStats, text(FIELD(macro_communities), "FILE"),
     "a second level of communities", kInputFile},
    {"Input", "input-community-format", kParsing & ~kRandomize,
     choice(FIELD(input_community_format), community_layouts()),
     "as --community-format (default: from content and name)"},

    {"Degrees", "nodes", kDrawing, whole(FIELD(lfr.degrees.nodes), "N", 1),
     "number of nodes, such as 1e6, 10M or 1_000_000", kSweeps | kTolerant | kUnlessReplica,
     or_lists({"degrees"})},
    {"Degrees", "average-degree", kDrawing, real(FIELD(lfr.degrees.average), "K", 1, kMaxNodes),
     "mean degree", kSweeps, or_lists({"degrees"})},
    {"Degrees", "min-degree", kDrawing, whole(FIELD(lfr.degrees.min), "K", 1),
     "smallest degree, instead of the mean", kSweeps, or_lists({"average-degree", "degrees"})},
    {"Degrees", "max-degree", kDrawing, whole(FIELD(lfr.degrees.max), "K", 1),
     "largest degree (default: a feasible one, printed)", kSweeps, or_lists({"degrees"})},
    {"Degrees", "degree-exponent", kDrawing, exponent(FIELD(lfr.degrees.exponent)),
     "exponent of the power law, with either sign (2)", kSweeps, or_lists({"degrees"})},
    {"Degrees", "degrees", kDrawing, values(FIELD(lfr.degrees.given), "degree"),
     "each node's degree, instead of a power law", kInputFile | kRecordedAsGiven, or_lists({})},
    {"Degrees", "out-degrees", kRealize, values(FIELD(arc_degrees.of_tails), "out-degree"),
     "each node's out-degree, for a directed graph", kInputFile | kRecordedAsGiven},
    {"Degrees", "in-degrees", kRealize, values(FIELD(arc_degrees.of_heads), "in-degree"),
     "each node's in-degree", kInputFile | kRecordedAsGiven},
    {"Degrees", "row-sums", kRealize, values(FIELD(sums.of_tails), "row sum"),
     "the degrees of the first side, for a bipartite graph", kInputFile | kRecordedAsGiven},
    {"Degrees", "column-sums", kRealize, values(FIELD(sums.of_heads), "column sum"),
     "the degrees of the second side", kInputFile | kRecordedAsGiven},

    {"Communities", "mixing", kGenerate, real(FIELD(lfr.mixing.mu), "MU", 0, 1),
     "share of each node's edges that leave its communities. Like the other numbers of the model, "
     "it makes a sweep as a list 0.1,0.3 or a range 0.1:0.8:0.1", kSweeps | kUnlessReplica, {"node-mixing"}},
    {"Communities", "node-mixing", kGenerate, text(FIELD(node_mixing), "FILE"),
     "a MU for each node, instead of one for all", kInputFile | kHashed},
    {"Communities", "mixing-rule", kGenerate,
     choice(FIELD(lfr.mixing.rule), {{"mean", MixingRule::kMean}, {"at-most", MixingRule::kAtMost},
                                     {"at-least", MixingRule::kAtLeast}}),
     "whether MU is each node's mean or a bound (mean)"},
    {"Communities", "min-community", kGenerate, whole(FIELD(lfr.min_community), "S", 1),
     "smallest community (default: a feasible one, printed)", kSweeps, {"community-sizes", "communities"}},
    {"Communities", "max-community", kGenerate, whole(FIELD(lfr.max_community), "S", 1),
     "largest community (default: a feasible one, printed)", kSweeps, {"community-sizes", "communities"}},
    {"Communities", "community-exponent", kGenerate, exponent(FIELD(lfr.community_exponent)),
     "exponent of the power law, with either sign (1)", kSweeps, {"community-sizes", "communities"}},
    {"Communities", "community-sizes", kGenerate, values(FIELD(lfr.given_sizes), "community size"),
     "the size of each community, instead of a power law", kInputFile | kRecordedAsGiven,
     {"communities"}},
    {"Communities", "overlapping-nodes", kGenerate, whole(FIELD(lfr.overlapping_nodes), "N", 0),
     "nodes in several communities (0)", kSweeps, {"communities"}},
    {"Communities", "memberships", kGenerate, whole(FIELD(lfr.memberships), "N", 0),
     "communities of each such node (2)", kSweeps, {"communities"}},

    {"Variants", "scale", kGenerate, whole(FIELD(scale), "K", 1),
     "with --like: so many times the nodes, edges and communities (1)", kSweeps | kOfVariant},
    {"Variants", "directed", kGenerate, flag(FIELD(directed)),
     "arcs; the options of degrees and each node's mixing are then for the in-degrees", kOfVariant},
    {"Variants", "out-degrees", kGenerate,
     choice(FIELD(lfr.out_degrees), {{"even", OutDegreeRule::kEven}, {"like-in", OutDegreeRule::kLikeIn}}),
     "with --directed: they differ by at most one, or are the in-degrees dealt anew (even)", kOfVariant},
    {"Variants", "weight-mixing", kGenerate, real(FIELD(lfr.weight_mixing), "MU", 0, 1),
     "weights, of which this share lies on external edges; also the default of --mixing",
     kSweeps | kOfVariant},
    {"Variants", "strength-exponent", kGenerate, real(FIELD(lfr.strength_exponent), "BETA", 0, 5),
     "with --weight-mixing: a node's strength is its degree to this power (1.5)", kSweeps | kOfVariant},
    {"Variants", "macro-mixing", kGenerate, real(FIELD(lfr.macro_mixing), "MU", 0, 1),
     "macro communities above the others, which this share of each node's edges leaves; --mixing "
     "counts those edges too", kSweeps | kOfVariant},
    {"Variants", "min-macro-community", kGenerate, whole(FIELD(lfr.min_macro_community), "S", 1),
     "smallest macro community (default: a feasible one, printed)", kSweeps | kOfVariant},
    {"Variants", "max-macro-community", kGenerate, whole(FIELD(lfr.max_macro_community), "S", 1),
     "largest macro community (default: a feasible one, printed)", kSweeps | kOfVariant},
    {"Variants", "clustering", kGenerate, real(FIELD(lfr.clustering), "C", 0, 1),
     "target for the mean local clustering coefficient", kSweeps | kOfVariant},

    {"Method", "algorithm", kRandom, choice(FIELD(method.algorithm), randomizers()),
     fmt::format("the randomiser ({})", Method().algorithm->name)},
    {"Method", "trades", kRandom,
     choice(FIELD(method.trades), {{"balanced", Trades::kBalanced}, {"global", Trades::kGlobal},
                                   {"uniform", Trades::kUniform}}),
     "the schedule of Curveball trades (balanced)", kForTrades},
    {"Method", "rounds", kRandom, whole_or_auto(FIELD(method.rounds), "R|auto", 1'000'000),
     "super steps: passes over all nodes, n/2 uniform trades or m switches (auto: as many as each "
     "subgraph's degrees call for)", kSweeps},
    {"Method", "rounds-rule", kRandom,
     choice(FIELD(rounds_rule), {{"fixed", RoundsRule::kFixed}, {"auto", RoundsRule::kAuto}}),
     "for manifests: with auto, a number in --rounds only records what was chosen", kTolerant,
     {"rounds"}},
    {"Method", "start", kRandom,
     choice(FIELD(method.start), {{"auto", Start::kAuto}, {"havel-hakimi", Start::kHavelHakimi},
                                  {"configuration-model", Start::kConfigurationModel},
                                  {"input", Start::kInput}}),
     "the graph that is randomised (auto; with a number of --rounds, havel-hakimi or the "
     "input of randomize and --like)"},
    {"Method", "in-cache", kRandom,
     choice(FIELD(method.in_cache), {{"auto", InCache::kAuto}, {"never", InCache::kNever}}),
     "whether small graphs and communities get a faster in-cache engine in place of --algorithm (auto)"},
    {"Method", "seed", kRandom, whole(FIELD(seed), "N", 0, ~Count{0}),
     "seed of all random choices (default: random, printed)"},
    {"Method", "revision", kRandom, revision(FIELD(method.revision)),
     fmt::format("what a seed means; 1 repeats a run of version 1.0 ({})", Revision::kNewest)},
    {"Method", "repeats", kGenerate, whole(FIELD(repeats), "R", 1, kMostInstances),
     "instances for each setting of a sweep (1)", kUnrecorded},
    {"Method", "samples", kRandomize, whole(FIELD(samples), "K", 1, 1'000'000),
     "independent null models; {} in the output name is the index from 0 (1)"},

    {"Resources", "threads", kAll, whole(FIELD(allowance.threads), "N", 1, 1024),
     "worker threads (default: the CPUs that the process may use)", kCircumstance},
    {"Resources", "memory", kAll, bytes(FIELD(allowance.memory)),
     "budget, such as 512MiB or 2G (default: half of what the process may use)", kCircumstance},
    {"Resources", "scratch", kAll, texts(FIELD(allowance.scratch), "DIR"),
     "folder for what exceeds the budget; repeat it, one for each disk (default: $TMPDIR or "
     "/var/tmp)", kCircumstance | kRepeats},

    {"Output", "output", kWriting, text(FIELD(output), "PATH"),
     "where the result goes; - is standard output for a single file", kCircumstance},
    {"Output", "format", kWriting, file_type(FIELD(format)),
     fmt::format("{}, perhaps with {} (default: from the name, else edgelist)", format_names(),
                 kCompressionEndings)},
    {"Output", "shards", kGenerate | kRealize, flag(FIELD(shards)),
     "write the graph as NAME.part-00000 and so on, a file for each process of lfrgen-mpi",
     kUnrecorded},
    {"Output", "community-output", kConvert, text(FIELD(community_output), "FILE"),
     "where the --communities go, if not into the graph's file"},
    {"Output", "community-format", kGenerate | kConvert,
     choice(FIELD(community_format), community_layouts()),
     "a line for each node and its communities, or for each community's members (nodes)",
     kRecordedAsGiven},
    {"Output", "manifest", kRealize | kRandomize, text(FIELD(manifest), "FILE"),
     "also write the options, figures and times as JSON", kUnrecorded},
    {"Output", "dry-run", kGenerate, flag(FIELD(dry_run)),
     "print the resolved options and the expected sizes, and stop", kUnrecorded},
    {"Output", "triangles", kStats, flag(FIELD(triangles)),
     "also count triangles", kUnrecorded},
    {"Output", "json", kStats | kFit, flag(FIELD(json)), "print JSON instead of text", kUnrecorded},
    {"Output", "force", kWriting, flag(FIELD(force)), "replace earlier results", kUnrecorded},
    {"Output", "quiet", kAll, flag(FIELD(quiet)), "print only warnings and errors", kUnrecorded},
  };
}
// clang-format on

#undef FIELD

/// The rows that the command lacks are no rivals there, nor is one that only shares such a name.
std::vector<OptionSpec> rows_of(Command command) {
  std::vector<OptionSpec> rows;
  for (const OptionSpec& option : option_table()) {
    if (option.applies_to(command)) rows.push_back(option);
  }
  const auto is_foreign = [&](std::string_view name) {
    return std::none_of(rows.begin(), rows.end(), [&](const OptionSpec& row) {
      return row.name == name && !row.is(kOfVariant);
    });
  };
  for (OptionSpec& row : rows) std::erase_if(row.rivals, is_foreign);
  return rows;
}

}  // namespace

std::span<const OptionSpec> option_table() {
  static const std::vector<OptionSpec> kTable = make_table();
  return kTable;
}

std::span<const OptionSpec> option_table(Command command) {
  static const auto kTables = [] {
    std::map<Command, std::vector<OptionSpec>> tables;
    for (const CommandSpec& spec : command_table()) tables[spec.command] = rows_of(spec.command);
    return tables;
  }();
  return kTables.at(command);
}

}  // namespace lfrgen
