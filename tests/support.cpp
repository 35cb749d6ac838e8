#include "tests/support.hpp"

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <set>
#include <sstream>

#include "core/support/parallel.hpp"
#include "havel_hakimi/havel_hakimi.hpp"

namespace lfrgen::test {
namespace {

std::filesystem::path new_folder() {
  std::string name = std::filesystem::temp_directory_path() / "lfrgen-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  return name;
}

void extend(Degrees& left, Node u, Node v, Edges& edges, std::vector<Edges>& found) {
  if (u == left.size()) return found.push_back(edges);
  if (left[u] == 0) return extend(left, u + 1, u + 2, edges, found);
  for (; v < left.size(); ++v) {
    if (left[v] == 0) continue;
    --left[u];
    --left[v];
    edges.push_back(make_arc(u, v));
    extend(left, u, v + 1, edges, found);
    edges.pop_back();
    ++left[u];
    ++left[v];
  }
}

std::set<Node> neighbours(const Edges& edges, Node node) {
  std::set<Node> found;
  for (const Edge edge : edges) {
    if (first(edge) == node) found.insert(second(edge));
    if (second(edge) == node) found.insert(first(edge));
  }
  return found;
}

}  // namespace

Sandbox::Sandbox() : folder_(new_folder()), space_({folder_}), scratch_(space_) {}

Sandbox::~Sandbox() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Sandbox::write(const std::string& name, const std::string& content) const {
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

std::string Sandbox::read(const std::string& name) const {
  std::ostringstream content;
  content << std::ifstream(path(name), std::ios::binary).rdbuf();
  return content.str();
}

Edges collect(FunctionRef<void(EdgeVisitor)> produce) {
  Edges edges;
  std::mutex mutex;
  produce([&](std::span<const Edge> block) {
    const std::scoped_lock lock(mutex);
    edges.insert(edges.end(), block.begin(), block.end());
  });
  std::sort(edges.begin(), edges.end());
  return edges;
}

Edges drained(EdgeStream edges) {
  return collect([&](EdgeVisitor out) { edges.drain(out); });
}

Edges read_all(EdgeStream edges) {
  Edges all;
  for (; !edges.empty(); ++edges) all.push_back(*edges);
  return all;
}

Edges reserve_all(EdgeStream edges, std::size_t room) {
  Edges all(edges.size() + room);
  std::vector<Reservation> reservations;
  std::size_t size = 0;
  do {
    size += reservations.emplace_back(edges.reserve_next(std::span(all).subspan(size, room)))
                .words.size();
  } while (!reservations.back().words.empty());
  parallel_for(reservations.size(), [&](std::size_t i) {
    if (reservations[i].fill) reservations[i].fill();
  });
  all.resize(size);
  return all;
}

EdgeStream streamed(const Edges& edges) {
  return EdgeStream(Buffer<Edge>(edges.begin(), edges.end()));
}

Edges start_of(const DegreeSequence& degrees) { return read_all(havel_hakimi(degrees)); }

bool realises(const Edges& edges, const Degrees& degrees) {
  Degrees found(degrees.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Edge edge = edges[i];
    if (first(edge) >= second(edge) || second(edge) >= found.size() ||
        (i > 0 && edges[i - 1] >= edge))
      return false;
    ++found[first(edge)];
    ++found[second(edge)];
  }
  return found == degrees;
}

Degrees expanded(const DegreeSequence& degrees) {
  Degrees all;
  for (const ValueGroup group : degrees.groups()) all.insert(all.end(), group.count, group.value);
  return all;
}

std::vector<Degrees> all_sequences(Node nodes) {
  std::vector<Degrees> sequences{{}};
  for (Node node = 0; node < nodes; ++node) {
    for (const Degrees& shorter : std::exchange(sequences, {})) {
      for (Degree degree = 0; degree <= (node == 0 ? nodes : shorter.back()); ++degree)
        sequences.emplace_back(shorter).push_back(degree);
    }
  }
  return sequences;
}

std::vector<Edges> enumerate_graphs(const Degrees& degrees) {
  Degrees left = degrees;
  Edges edges;
  std::vector<Edges> found;
  extend(left, 0, 1, edges, found);
  return found;
}

Distribution uniform_on(const Degrees& degrees) {
  const std::vector<Edges> graphs = enumerate_graphs(degrees);
  Distribution uniform;
  for (const Edges& graph : graphs) uniform[graph] = 1 / static_cast<double>(graphs.size());
  return uniform;
}

Distribution after_trade(const Distribution& before, Node one, Node other) {
  Distribution after;
  for (const auto& [graph, probability] : before) {
    const std::set<Node> ones = neighbours(graph, one);
    const std::set<Node> others = neighbours(graph, other);
    std::vector<Node> disjoint;
    std::vector<Node> owners;
    Edges fixed;
    for (const Edge edge : graph) {
      const Node owner = first(edge) == one || first(edge) == other ? first(edge) : second(edge);
      const Node far = first(edge) + second(edge) - owner;
      if ((owner != one && owner != other) || far == one || far == other ||
          ones.contains(far) == others.contains(far)) {
        fixed.push_back(edge);
      } else {
        disjoint.push_back(far);
        owners.push_back(owner);
      }
    }
    std::vector<Edges> outcomes;
    std::sort(owners.begin(), owners.end());
    do {
      Edges& outcome = outcomes.emplace_back(fixed);
      for (std::size_t i = 0; i < owners.size(); ++i)
        outcome.push_back(make_edge(owners[i], disjoint[i]));
      std::sort(outcome.begin(), outcome.end());
    } while (std::next_permutation(owners.begin(), owners.end()));
    for (const Edges& outcome : outcomes)
      after[outcome] += probability / static_cast<double>(outcomes.size());
  }
  return after;
}

bool passes_chi_squared(const Distribution& expected, std::size_t samples,
                        FunctionRef<Edges(Count)> sample) {
  std::map<Edges, double> counts;
  for (Count i = 0; i < samples; ++i) {
    const Edges graph = sample(i);
    if (!expected.contains(graph)) return false;
    ++counts[graph];
  }
  double statistic = 0;
  for (const auto& [graph, probability] : expected) {
    const double mean = probability * static_cast<double>(samples);
    statistic += std::pow(counts[graph] - mean, 2) / mean;
  }
  // The quantile by Wilson and Hilferty's cube root, at 4.75 standard deviations.
  const double freedom = std::max(1.0, static_cast<double>(expected.size()) - 1);
  const double variance = 2 / (9 * freedom);
  return statistic < freedom * std::pow(1 - variance + 4.75 * std::sqrt(variance), 3);
}

}  // namespace lfrgen::test
