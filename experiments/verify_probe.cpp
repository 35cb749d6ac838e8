// It reads the files with code of its own, so that a fault in the formats cannot hide one
// elsewhere.

#include <cmath>
#include <cstdio>
#include <memory>

#include "core/support/error_text.hpp"
#include "experiments/probe.hpp"
#include "model/feasibility.hpp"

namespace lfrgen {
namespace {

/// Calls `visit` for each line of a file that has exactly two numbers on each.
template <class Visit>
void for_each_pair(const std::string& path, Visit visit) {
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "r"), &std::fclose);
  if (!file) fail("cannot open {}", path);
  const auto number = [&](int c, char end) {
    Count value = 0;
    if (c == end) fail("{} has an empty field", path);
    for (; c != end; c = getc_unlocked(file.get())) {
      if (c < '0' || c > '9') fail("{} has a malformed line", path);
      value = 10 * value + static_cast<Count>(c - '0');
    }
    return value;
  };
  for (int c = 0; (c = getc_unlocked(file.get())) != EOF;) {
    const Count one = number(c, ' ');
    visit(one, number(getc_unlocked(file.get()), '\n'));
  }
}

struct Counts {
  Node community;
  Degree degree = 0;
  Degree external = 0;
};

}  // namespace

void probe_verify(const Probe& probe) {
  const std::string& folder = probe.extras.at("folder");
  const double mixing = std::stod(probe.extras.at("mixing"));
  std::vector<Counts> nodes;
  for_each_pair(folder + "/communities.txt", [&](Count node, Count community) {
    if (node != nodes.size()) fail("the nodes are not in order");
    nodes.push_back({static_cast<Node>(community)});
  });

  Count edges = 0;
  Count external = 0;
  Edge previous = 0;
  for_each_pair(folder + "/graph.txt", [&](Count u, Count v) {
    if (u >= v || v >= nodes.size() || (u << 32 | v) <= previous)
      fail("edge {} is a loop, repeated, or out of order", edges);
    previous = u << 32 | v;
    const Degree leaves = nodes[u].community != nodes[v].community ? 1 : 0;
    for (const Count end : {u, v}) {
      ++nodes[end].degree;
      nodes[end].external += leaves;
    }
    ++edges;
    external += leaves;
  });

  constexpr Count kFirstAttempt = 0;
  const NodeDegrees drawn(probe.arguments().get<DegreeLaw>(),
                          probe.seed().split(kFirstAttempt).split(Probe::kDegrees));
  Count off_target = 0;
  for (Node node = 0; node < drawn.nodes(); ++node) {
    if (nodes.at(node).degree != drawn[node])
      fail("node {} has degree {}, not {}", node, nodes[node].degree, drawn[node]);
    off_target += std::abs(nodes[node].external - mixing * nodes[node].degree) > 1 + 1e-9 ? 1 : 0;
  }
  fmt::print("nodes,edges,mixing,nodes_off_target\n{},{},{},{}\n", nodes.size(), edges,
             static_cast<double>(external) / static_cast<double>(edges), off_target);
}

void probe_verify_stream(const Probe& probe) {
  DegreeLaw law = probe.arguments().get<DegreeLaw>();
  resolve(law);
  const NodeDegrees drawn(law, probe.seed().split(Probe::kDegrees));
  std::vector<Degree> degrees(drawn.nodes());
  std::vector<std::array<std::uint32_t, 2>> block(1U << 16);
  Count edges = 0;
  Count previous = 0;
  while (const std::size_t size = std::fread(block.data(), sizeof block[0], block.size(), stdin)) {
    for (const auto [u, v] : std::span(block).first(size)) {
      if (u >= v || v >= degrees.size() || (Count{u} << 32 | v) <= previous)
        fail("edge {} is a loop, repeated, or out of order", edges);
      previous = Count{u} << 32 | v;
      ++edges;
    }
    for (const auto [u, v] : std::span(block).first(size)) {
      ++degrees[u];
      ++degrees[v];
    }
  }
  for (Node node = 0; node < drawn.nodes(); ++node) {
    if (degrees[node] != drawn[node])
      fail("node {} has degree {}, not {}", node, degrees[node], drawn[node]);
  }
  fmt::print("nodes,edges\n{},{}\n", degrees.size(), edges);
}

}  // namespace lfrgen
