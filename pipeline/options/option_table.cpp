#include "pipeline/options/option_table.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

#include "core/formats/text/fields.hpp"
#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

constexpr unsigned kDrawing = kGenerate | kRealize;
constexpr unsigned kRandom = kDrawing | kRandomize;
constexpr unsigned kReading = kRandomize | kConvert | kStats;
constexpr unsigned kWriting = kRandom | kConvert;
constexpr unsigned kAll = kWriting | kStats;

constexpr auto kCommands = std::to_array<CommandSpec>({
    {kGenerate, "generate", "[CONFIG] [options] --output DIR", "config",
     "Generate an LFR benchmark, or a sweep of them",
     "lfrgen generate --nodes 10k --average-degree 20 --mixing 0.3 --output lfr\n"
     "lfrgen generate million.ini --memory 64MiB --seed 1 --output million\n"
     "lfrgen generate example.ini --mixing 0.1:0.8:0.1 --repeats 5 --output study\n"
     "lfrgen generate lfr/manifest.json --output again"},
    {kRealize, "realize", "(--degrees FILE | degree options) [options] --output FILE", "config",
     "Make a random simple graph with given degrees",
     "lfrgen realize --degrees degrees.txt --output graph.txt\n"
     "lfrgen realize --nodes 1M --min-degree 10 --max-degree 1000 --output graph.metis"},
    {kRandomize, "randomize", "GRAPH [options] --output FILE", "input",
     "Randomise a graph, keeping each node's id and degree",
     "lfrgen randomize network.csv --output null.csv\n"
     "lfrgen randomize network.txt.gz --samples 100 --seed 1 --output 'null-{}.txt'"},
    {kConvert, "convert", "GRAPH --output FILE", "input", "Write a graph in another format",
     "lfrgen convert network.txt --output network.metis\n"
     "lfrgen convert network.mtx --format edgelist.zst --output -"},
    {kStats, "stats", "GRAPH [--communities FILE] [--json]", "input",
     "Report on a graph and its communities",
     "lfrgen stats network.txt --triangles\n"
     "lfrgen stats lfr/graph.txt --communities lfr/communities.txt --json"},
    {kClassic, "classic", "-N 1000 -k 15 ...", "",
     "Run with the original LFR generator's flags and files",
     "lfrgen classic -N 1000 -k 15 -maxk 50 -mu 0.1 -minc 20 -maxc 50\n"
     "lfrgen classic -f flags.dat -t1 3"},
});

constexpr auto kOptions = std::to_array<OptionSpec>({
    {"Input", "config", "FILE", kRandom,
     "INI file whose keys are these options, or a manifest; the command line overrides it"},
    {"Input", "input", "GRAPH", kReading, "the graph; - is standard input"},
    {"Input", "input-format", "FORMAT", kReading, "as --format (default: from content and name)"},
    {"Input", "header", "auto|yes|no", kReading,
     "whether an edge list starts with column names (auto)"},
    {"Input", "ids", "auto|names|numbers", kReading, "what an edge list's node ids are (auto)"},
    {"Input", "strict", "", kReading,
     "refuse loops, repeated edges, one-way arcs and weights instead of dropping them"},
    {"Input", "communities", "FILE", kConvert | kStats, "lines 'node community...' for the graph"},

    {"Degrees", "nodes", "N", kDrawing, "number of nodes, such as 1e6, 10M or 1_000_000", true},
    {"Degrees", "average-degree", "K", kDrawing, "mean degree", true},
    {"Degrees", "min-degree", "K", kDrawing, "smallest degree, instead of the mean", true},
    {"Degrees", "max-degree", "K", kDrawing, "largest degree (default: a feasible one, printed)",
     true},
    {"Degrees", "degree-exponent", "X", kDrawing, "exponent of the power law, with either sign (2)",
     true},
    {"Degrees", "degrees", "FILE", kDrawing, "each node's degree, instead of a power law"},

    {"Communities", "mixing", "MU", kGenerate,
     "share of each node's edges that leave its communities. Like the other numbers of the model, "
     "it makes a sweep "
     "as a list 0.1,0.3 or a range 0.1:0.8:0.1",
     true},
    {"Communities", "mixing-rule", "mean|at-most|at-least", kGenerate,
     "whether MU is each node's mean or a bound (mean)"},
    {"Communities", "min-community", "S", kGenerate,
     "smallest community (default: a feasible one, printed)", true},
    {"Communities", "max-community", "S", kGenerate,
     "largest community (default: a feasible one, printed)", true},
    {"Communities", "community-exponent", "X", kGenerate,
     "exponent of the power law, with either sign (1)", true},
    {"Communities", "community-sizes", "FILE", kGenerate,
     "the size of each community, instead of a power law"},
    {"Communities", "overlapping-nodes", "N", kGenerate, "nodes in several communities (0)", true},
    {"Communities", "memberships", "N", kGenerate, "communities of each such node (2)", true},

    {"Method", "start", "havel-hakimi|configuration-model", kDrawing,
     "the graph that is randomised (havel-hakimi)"},
    {"Method", "algorithm", "em-pgcb|em-gcb|em-cb|im-cb|em-es|im-es", kRandom,
     "the randomiser (em-pgcb)"},
    {"Method", "trades", "balanced|global|uniform", kRandom,
     "the schedule of Curveball trades (balanced)"},
    {"Method", "rounds", "R", kRandom,
     "super steps: passes over all nodes, n/2 uniform trades or m switches (10)", true},
    {"Method", "seed", "N", kRandom, "seed of all random choices (default: random, printed)"},
    {"Method", "repeats", "R", kGenerate, "instances for each setting of a sweep (1)"},
    {"Method", "samples", "K", kRandomize,
     "independent null models; {} in the output name is the index from 0 (1)"},

    {"Resources", "threads", "N", kAll,
     "worker threads (default: the CPUs that the process may use)"},
    {"Resources", "memory", "SIZE", kAll,
     "budget, such as 512MiB or 2G (default: half of what the process may use)"},
    {"Resources", "scratch", "DIR", kAll,
     "folder for what exceeds the budget; repeat it, one for each disk (default: $TMPDIR or "
     "/var/tmp)"},

    {"Output", "output", "PATH", kWriting,
     "where the result goes; - is standard output for a single file"},
    {"Output", "format", "FORMAT", kWriting,
     "edgelist, csv, tsv, metis, mtx, binary, thrill or lfr, perhaps with .gz or .zst (default: "
     "from the name, else edgelist)"},
    {"Output", "manifest", "FILE", kRealize | kRandomize,
     "also write the options, figures and times as JSON"},
    {"Output", "dry-run", "", kGenerate,
     "print the resolved options and the expected sizes, and stop"},
    {"Output", "triangles", "", kStats, "also count triangles; the graph must fit the budget"},
    {"Output", "json", "", kStats, "print JSON instead of a table"},
    {"Output", "force", "", kWriting, "replace earlier results"},
    {"Output", "quiet", "", kAll, "print only warnings and errors"},
});

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      diagonal = std::exchange(
          row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (c == b[j - 1] ? 0 : 1)}));
    }
  }
  return row.back();
}

}  // namespace

std::span<const CommandSpec> command_table() { return kCommands; }
std::span<const OptionSpec> option_table() { return kOptions; }

const CommandSpec& spec_of(Command command) {
  return *std::find_if(kCommands.begin(), kCommands.end(),
                       [&](const CommandSpec& spec) { return spec.command == command; });
}

const OptionSpec& find_option(std::string_view name, Command command, const std::string& where) {
  std::string key = lower_case(name.substr(std::min(name.find_first_not_of('-'), name.size()), 64));
  std::replace_if(
      key.begin(), key.end(), [](char c) { return c == '_' || c == ' '; }, '-');
  const std::string_view job = spec_of(command).name;
  for (const OptionSpec& option : kOptions) {
    if (option.name != key) continue;
    if ((option.commands & command) != 0) return option;
    refuse("{}the option {} does not apply to '{}'. See 'lfrgen {} --help'", where, excerpt(name),
           job, job);
  }
  std::string_view likeliest;
  std::size_t least = key.size() / 3 + 2;
  for (const OptionSpec& option : kOptions) {
    const bool applies = (option.commands & command) != 0;
    const std::size_t distance = key.size() > 2 && option.name.find(key) != std::string_view::npos
                                     ? 1
                                     : edit_distance(key, option.name);
    if (applies && distance < least) {
      least = distance;
      likeliest = option.name;
    }
  }
  if (!likeliest.empty())
    refuse("{}unknown option {}. Did you mean '{}{}'?", where, excerpt(name),
           name.starts_with('-') ? "--" : "", likeliest);
  refuse("{}unknown option {}. See 'lfrgen {} --help'", where, excerpt(name), job);
}

}  // namespace lfrgen
