#include <cmath>
#include <numeric>
#include <set>

#include "analysis/autocorrelation.hpp"
#include "analysis/statistics.hpp"
#include "analysis/triangles.hpp"
#include "core/support/error_text.hpp"
#include "experiments/probe.hpp"
#include "havel_hakimi/havel_hakimi.hpp"
#include "randomization/curveball/im_cb.hpp"
#include "randomization/switching/im_es.hpp"

namespace lfrgen {
namespace {

Buffer<Edge> realized(const DegreeSequence& degrees, const Method& method, Seed seed,
                      Context context, bool in_cache = false) {
  return all_edges(Realization(method).run(whole_graph(degrees, seed, in_cache), context));
}

/// The paper's model cuts a round into `parts` with equally many positions.
Count part_of(const Round& round, Node rank, Count parts) {
  return round.position(rank) / 2 * parts / round.groups();
}

double degree_variance(const DegreeSequence& degrees) {
  double squares = 0;
  for (const ValueGroup group : degrees.groups()) squares += std::pow(group.value, 2) * group.count;
  return squares / degrees.nodes() -
         std::pow(static_cast<double>(degrees.ends()) / degrees.nodes(), 2);
}

}  // namespace

void probe_mixing(const Probe& probe) {
  const DegreeSequence degrees = probe.degrees();
  const Method method = probe.method();
  const std::vector<std::uint32_t> thinnings = probe.extra_list("thinnings");
  Autocorrelation analysis(degrees.nodes(), thinnings);
  Buffer<Edge> edges = havel_hakimi(degrees).read_all();
  ImCurveball curveball;
  ImSwitching switching;
  for (std::uint32_t step = 0; step < method.rounds.value(); ++step) {
    analysis.observe(edges);
    const Seed seed = probe.seed().split(Probe::kMeasured).split(step);
    if (!method.algorithm->trades()) {
      switching.run(edges, 1, seed, probe.context.progress);
      continue;
    }
    // One round at a time, so the two kinds of round of a balanced schedule alternate here.
    const Trades trades =
        method.trades == Trades::kBalanced && step % 2 == 1 ? Trades::kGlobal : method.trades;
    curveball.run(degrees, ScheduledTrades({degrees, trades, 1, seed}), seed, edges,
                  probe.context.progress);
  }
  fmt::print("thinning,correlated\n");
  for (std::size_t i = 0; i < thinnings.size(); ++i)
    fmt::print("{},{}\n", thinnings[i], analysis.correlated_share(i));
}

// The kernel is driven trade by trade on plain sets, so that each outcome can be seen.
void probe_swaps(const Probe& probe) {
  const DegreeSequence degrees = probe.degrees();
  std::vector<std::set<Node>> neighbours(degrees.nodes());
  const auto link = [&](Edge edge) {
    neighbours[first(edge)].insert(second(edge));
    neighbours[second(edge)].insert(first(edge));
  };
  for (const Edge edge : realized(degrees, {Start::kHavelHakimi, &kImCb, Trades::kGlobal, 0},
                                  probe.seed(), probe.context))
    link(edge);
  TradeKernel kernel;
  constexpr Position kShift =
      2;  // Positions 0 and 1 are the trade's own, and node v is called v + 2.
  kernel.prepare(Count{degrees.nodes()} + kShift);
  double moved = 0;
  double ends = 0;
  Count count = 0;
  const auto trade = [&](Node u, Node v) {
    std::vector<Position> positions(degrees[u] + degrees[v] + kPadding);
    std::array<Row, 2> rows{Row{0, 0, degrees[u], u + kShift},
                            Row{degrees[u], degrees[u], degrees[u] + degrees[v], v + kShift}};
    const std::set<Node> before = neighbours[u];
    for (const std::size_t side : {0U, 1U}) {
      const Node node = side == 0 ? u : v;
      for (const Node x : std::exchange(neighbours[node], {})) {
        neighbours[x].erase(node);
        positions[rows[side].end++] = x == v ? 1 : x + kShift;
      }
    }
    kernel.clear();
    kernel.trade({positions.data(), rows, 0, probe.seed().split(Probe::kReference).split(count++)});
    for (const Edge message : kernel.messages()) link(message - make_arc(kShift, kShift));
    for (const Node x : before) moved += neighbours[u].contains(x) ? 0 : 2;
    ends += degrees[u] + degrees[v];
  };
  ScheduledTrades({degrees, probe.method().trades, 1, probe.seed().split(Probe::kMeasured)})
      .visit([&](std::span<const Node> members, std::span<const Position>) {
        for (std::size_t i = 0; i + 1 < members.size(); i += 2) {
          if (members[i] != kNoNode && members[i + 1] != kNoNode) trade(members[i], members[i + 1]);
        }
      });
  fmt::print("share\n{}\n", moved / ends);
}

void probe_chunks(const Probe& probe) {
  const DegreeSequence degrees = probe.degrees();
  const Buffer<Edge> edges = realized(degrees, probe.method(), probe.seed(), probe.context);
  const Count samples = probe.extra("samples");
  const Count threads = probe.extra("microchunks");
  const auto ends = static_cast<double>(degrees.ends());
  fmt::print("quantity,parts,measured,median,predicted\n");
  const auto report = [&](std::string_view quantity, Count parts, double predicted,
                          FunctionRef<double(const Round&)> measure) {
    std::vector<double> values;
    for (Count i = 0; i < samples; ++i)
      values.push_back(
          measure(Round::global(degrees, probe.seed().split(Probe::kMeasured).split(i))));
    std::sort(values.begin(), values.end());
    fmt::print("{},{},{},{},{}\n", quantity, parts,
               std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(samples),
               values[samples / 2], predicted);
  };
  for (const std::uint32_t k : probe.extra_list("macrochunks")) {
    const double predicted =
        ends / k + std::sqrt(2 * std::log(k) * degrees.nodes() / k * degree_variance(degrees));
    report("largest macrochunk", k, predicted, [&](const Round& round) {
      std::vector<double> sizes(k);
      for (Node rank = 0; rank < degrees.nodes(); ++rank)
        sizes[part_of(round, rank, k)] += degrees[rank];
      return *std::max_element(sizes.begin(), sizes.end());
    });
  }
  for (const std::uint32_t batches : probe.extra_list("batches")) {
    const auto p = static_cast<double>(threads);
    report("dependencies in a batch", batches, p * (p - 1) / 2 * ends / std::pow(batches * p, 2),
           [&](const Round& round) {
             std::vector<Count> chunk_of(degrees.nodes());
             for (Node rank = 0; rank < degrees.nodes(); ++rank)
               chunk_of[rank] = part_of(round, rank, batches * threads);
             const auto depends = [&](Edge edge) {
               const Count one = chunk_of[first(edge)];
               const Count other = chunk_of[second(edge)];
               return one != other && std::max(one, other) - std::min(one, other) < threads &&
                      one / threads == other / threads;
             };
             return static_cast<double>(std::count_if(edges.begin(), edges.end(), depends)) /
                    batches;
           });
  }
}

void probe_convergence(const Probe& probe) {
  const DegreeSequence degrees = probe.degrees();
  std::vector<Degree> by_rank(degrees.nodes());
  for (Node rank = 0; rank < degrees.nodes(); ++rank) by_rank[rank] = degrees[rank];
  Method method = probe.method();
  fmt::print("rounds,seconds,assortativity,triangles\n");
  for (const std::uint32_t rounds : probe.extra_list("steps")) {
    method.rounds = rounds;
    for (Count sample = 0; sample < probe.extra("samples"); ++sample) {
      const Seed seed = probe.seed().split(Probe::kMeasured).split(sample);
      const Stopwatch watch;
      const Buffer<Edge> edges =
          realized(degrees, method, seed, probe.context, probe.extra("community") != 0);
      const double seconds = watch.seconds();
      EdgeList list(probe.context);
      list.append(edges);
      fmt::print("{},{},{},{}\n", rounds, seconds, assortativity(list, by_rank).value_or(0),
                 count_triangles(list.stream(), by_rank, probe.context).count);
    }
  }
}

}  // namespace lfrgen
