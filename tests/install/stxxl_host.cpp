// A program that uses STXXL itself around lfrgen's stages, and writes what it sees to seen.json.
//   stxxl_host ALGORITHM MEMORY NODES (before|after)
// The last word says whether its own STXXL starts before or after lfrgen has spilled.

#include <unistd.h>

#include <fstream>
#include <iostream>
#include <lfrgen/stream.hpp>
#include <stxxl/sorter>
#include <stxxl/stream>
#include <stxxl/vector>

namespace {

using lfrgen::NodePair;
using lfrgen::stream::Lexicographic;

constexpr unsigned kBlockBytes = 64 << 10;
constexpr std::uint64_t kReach = 20;

/// Node i is joined to the next kReach on a ring, and has the id 3i.
struct Ring {
  using value_type = NodePair;

  bool empty() const { return at == nodes * kReach; }
  NodePair operator*() const {
    return {3 * (at / kReach), 3 * ((at / kReach + at % kReach + 1) % nodes)};
  }
  Ring& operator++() {
    ++at;
    return *this;
  }

  std::uint64_t nodes;
  std::uint64_t at = 0;
};

struct Reversed {
  using value_type = NodePair;
  NodePair operator()(const NodePair& edge) const { return {edge.v, edge.u}; }
};

std::string environment() {
  std::string all;
  for (char** entry = environ; *entry != nullptr; ++entry) all += *entry;
  return all;
}

/// Unlike getrusage, this does not count what the parent held when it forked.
std::uint64_t peak_kib() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {
  }
  status >> word;
  return std::stoull(word);
}

void run(const std::vector<std::string>& words) {
  std::ofstream seen("seen.json");
  seen << "{\n";
  const auto print = [&](const char* name, std::uint64_t value) {
    seen << '"' << name << "\": " << value << ",\n";
  };
  const std::string before = environment();
  const std::uint64_t nodes = std::stoull(words.at(2));
  if (words.at(3) == "before") stxxl::block_manager::get_instance();

  Ring ring{nodes};
  auto edges = lfrgen::stream::randomize(ring, {{"algorithm", words.at(0)},
                                                {"memory", words.at(1)},
                                                {"rounds", 1},
                                                {"seed", 1},
                                                {"scratch", "ours"}});
  print("log_before_host", access("stxxl.log", F_OK) == 0 ? 1 : 0);
  const stxxl::stats& statistics = *stxxl::stats::get_instance();
  print("host_writes_by_lfrgen", statistics.get_writes());
  print("peak_kib", peak_kib());

  // The host's sorter and vector fill while lfrgen reads its own scratch files.
  Reversed reversed;
  stxxl::stream::transform<Reversed, decltype(edges)> arcs(reversed, edges);
  stxxl::stream::sort<decltype(arcs), Lexicographic, kBlockBytes> sorted(arcs, {}, 4 << 20);
  stxxl::VECTOR_GENERATOR<NodePair, 1, 4, kBlockBytes>::result kept(nodes * kReach);
  print("edges", stxxl::stream::materialize(sorted, kept.begin(), kept.end()) - kept.begin());

  std::vector<std::uint64_t> degrees(nodes);
  std::uint64_t on_ring = 0;
  std::uint64_t not_simple = 0;
  NodePair previous{0, 0};
  for (auto arc = stxxl::stream::streamify(kept.cbegin(), kept.cend()); !arc.empty(); ++arc) {
    not_simple += arc->u <= arc->v || *arc == previous ? 1 : 0;
    previous = *arc;
    on_ring += arc->u - arc->v <= 3 * kReach ? 1 : 0;
    ++degrees.at(arc->u / 3);
    ++degrees.at(arc->v / 3);
  }
  print("not_simple", not_simple);
  print("on_ring", on_ring);
  print("right_degrees", std::count(degrees.begin(), degrees.end(), 2 * kReach));
  print("host_writes", statistics.get_writes());
  print("host_disks", stxxl::config::get_instance()->disks_number());
  print("same_environment", environment() == before ? 1 : 0);
  seen << "\"manifest\": " << edges.report().manifest << "}\n";
}

}  // namespace

int main(int argc, char** argv) {
  try {
    run({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
