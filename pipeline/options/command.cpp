#include "pipeline/options/command.hpp"

#include <algorithm>
#include <array>

namespace lfrgen {
namespace {

constexpr auto kCommands = std::to_array<CommandSpec>({
    {kGenerate, "generate", "[CONFIG] [options] --output DIR", "config",
     "Generate an LFR benchmark, or a sweep of them",
     "lfrgen generate --nodes 10k --average-degree 20 --mixing 0.3 --output lfr\n"
     "lfrgen generate million.ini --memory 64MiB --seed 1 --output million\n"
     "lfrgen generate example.ini --mixing 0.1:0.8:0.1 --repeats 5 --output study\n"
     "lfrgen generate example.ini --directed --weight-mixing 0.2 --output arcs\n"
     "lfrgen generate --like network.txt --communities clusters.txt --scale 10 --output big\n"
     "lfrgen generate lfr/manifest.json --output again"},
    {kRealize, "realize", "(--degrees FILE | degree options) [options] --output FILE", "config",
     "Make a random simple graph with given degrees",
     "lfrgen realize --degrees degrees.txt --output graph.txt\n"
     "lfrgen realize --nodes 1M --min-degree 10 --max-degree 1000 --output graph.metis\n"
     "lfrgen realize --directed --out-degrees out.txt --in-degrees in.txt --output arcs.txt"},
    {kRandomize, "randomize", "GRAPH [options] --output FILE", "input",
     "Randomise a graph, keeping each node's id and degree",
     "lfrgen randomize network.csv --output null.csv\n"
     "lfrgen randomize network.txt.gz --samples 100 --seed 1 --output 'null-{}.txt'\n"
     "lfrgen randomize citations.txt --directed --output null.txt\n"
     "lfrgen randomize species.csv --bipartite --format matrix --output null.csv"},
    {kConvert, "convert", "GRAPH --output FILE", "input", "Write a graph in another format",
     "lfrgen convert network.txt --output network.metis\n"
     "lfrgen convert network.mtx --format edgelist.zst --output -"},
    {kStats, "stats", "GRAPH [--communities FILE|ATTRIBUTE] [--json]", "input",
     "Report on a graph and its communities",
     "lfrgen stats network.txt --triangles\n"
     "lfrgen stats karate.graphml --communities club\n"
     "lfrgen stats lfr/graph.txt --communities lfr/communities.txt --json"},
    {kFit, "fit", "GRAPH --communities FILE|ATTRIBUTE [--json]", "input",
     "Print a config for an LFR benchmark like a graph and its communities",
     "lfrgen fit network.txt --communities clusters.txt > network.ini\n"
     "lfrgen fit karate.graphml --communities club --json"},
    {kClassic, "classic", "-N 1000 -k 15 ...", "",
     "Run with the original LFR generator's flags and files",
     "lfrgen classic -N 1000 -k 15 -maxk 50 -mu 0.1 -minc 20 -maxc 50\n"
     "lfrgen classic -N 1000 -k 15 -maxk 50 -mut 0.3 -muw 0.2 --directed\n"
     "lfrgen classic -f flags.dat -t1 3"},
});

}  // namespace

std::span<const CommandSpec> command_table() { return kCommands; }

const CommandSpec& spec_of(Command command) {
  return *std::find_if(kCommands.begin(), kCommands.end(),
                       [&](const CommandSpec& spec) { return spec.command == command; });
}

}  // namespace lfrgen
