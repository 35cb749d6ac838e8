#include "randomization/in_memory/engines.hpp"

#include <cmath>

#include "core/support/assertions.hpp"
#include "randomization/in_memory/bit_trades.hpp"
#include "randomization/in_memory/global_switches.hpp"

namespace lfrgen {
namespace {

/// A larger hash table would miss the cache more often than it saves a switch.
constexpr Count kMostHashed = 1U << 20;
/// A job can be cancelled after so many rounds of one kind of step.
constexpr std::uint32_t kRoundsAtOnce = 60;

Node most_hubs(Node nodes, Count edges) {
  return std::min(nodes, static_cast<Node>(2 * std::sqrt(static_cast<double>(edges))));
}

/// The edges between the nodes from rank `light` on: half as many again as a random graph has, but
/// at least half of those that are there now.
Count edges_to_hash(std::span<const Edge> edges, const DegreeSequence& degrees, Node light) {
  // Arcs always come this way. The estimate below counts two ends for an edge.
  if (light == 0) return std::min<Count>(edges.size(), kMostHashed);
  Count ends = degrees.ends();
  for (Node rank = 0; rank < light; ++rank) ends -= degrees[rank];
  const Count expected =
      std::min(divide_up(ends, 2), divide_up(3 * ends * ends, 4 * degrees.ends()));
  const Count now =
      std::count_if(edges.begin(), edges.end(), [&](Edge edge) { return first(edge) >= light; });
  return std::min(std::max(expected, now / 2), kMostHashed);
}

/// With a row for at least the first `heavy` nodes.
CellTable table_of(std::span<const Edge> edges, const DegreeSequence& degrees, Node heavy) {
  const Node nodes = degrees.ranks_in_use();
  const Node rows = has_bit_matrix(nodes, edges.size()) ? nodes : heavy;
  CellTable table(rows, nodes, rows == nodes ? 0 : edges_to_hash(edges, degrees, rows));
  mark_in_rows(edges, table);
  return table;
}

template <class Take>
void in_stretches(std::uint32_t rounds, const Progress& progress, Take take) {
  for (std::uint32_t done = 0; done < rounds; done += kRoundsAtOnce) {
    progress.check();
    take(std::min(kRoundsAtOnce, rounds - done));
  }
}

void mix_by_switches(std::span<Edge> edges, const Chain& chain, const Progress& progress) {
  Random random(chain.seed);
  CellTable table = table_of(edges, *chain.degrees, 0);
  in_stretches(chain.rounds, progress, [&](std::uint32_t rounds) {
    switch_globally(edges, whole_tile(chain.degrees->kind()), chain.forbidden, table, rounds,
                    random);
  });
}

void mix_by_trades(std::span<Edge> edges, const Chain& chain, const Progress& progress) {
  Random random(chain.seed);
  in_stretches(chain.rounds, progress, [&](std::uint32_t rounds) {
    trade_all_rows(edges, *chain.degrees, chain.forbidden, rounds, random);
  });
}

void mix_by_both(std::span<Edge> edges, const Chain& chain, const Progress& progress) {
  const DegreeSequence& degrees = *chain.degrees;
  Random random(chain.seed);
  const Node heavy = hubs_of(degrees);
  CellTable table = table_of(edges, degrees, heavy);
  for (std::uint32_t round = 0; round < chain.rounds; ++round) {
    progress.check();
    switch_for_epoch(edges, Tile::kInduced, chain.forbidden, table, 3, random);
    trade_heavy_rows(edges, degrees, chain.forbidden, table, heavy, 3, random);
  }
}

/// Mixes the edges where its reader wants them, if that takes them all at once.
class Mixed final : public WordSource {
 public:
  Mixed(const Randomizer& engine, Chain chain, EdgeStream start, Progress& progress)
      : engine_(engine), chain_(std::move(chain)), edges_(std::move(start)), progress_(progress) {}

  std::size_t read(std::span<Edge> out) override {
    if (std::exchange(is_mixed_, true)) return edges_.read(out);
    if (out.size() >= edges_.size()) return mix(out.first(edges_.read(out)));
    Buffer<Edge> all = edges_.read_all();
    mix(all);
    edges_ = EdgeStream(std::move(all));
    return edges_.read(out);
  }

 private:
  std::size_t mix(std::span<Edge> edges) {
    mix_in_place(engine_, chain_, edges, progress_);
    progress_.advance(chain_.rounds * chain_.degrees->ends());
    return edges.size();
  }

  const Randomizer& engine_;
  Chain chain_;
  EdgeStream edges_;
  Progress& progress_;
  bool is_mixed_ = false;
};

template <const Randomizer& Engine>
EdgeStream run(const Chain& chain, EdgeStream start, Context context) {
  const Count size = start.size();
  return {std::make_unique<Mixed>(Engine, chain, std::move(start), context.progress), size};
}

std::size_t least_memory(const Chain& chain) {
  return memory_for_bit_rows(chain.degrees->ranks_in_use(), chain.degrees->edges());
}

}  // namespace

// No clique has more than √(2m) nodes. Where most edges are forced, the hubs reach well past that,
// to the nodes whose edges among each other are the slowest to mix. Elsewhere a quarter of them do.
Node hubs_of(const Relaxation& relaxation) {
  const DegreeSequence& degrees = relaxation.degrees();
  const double share = std::clamp(relaxation.of_balanced() / 8, 0.25, 1.0);
  return std::min(degrees.connected(),
                  static_cast<Node>(share * most_hubs(kNoNode, degrees.edges())));
}

void mix_in_place(const Randomizer& engine, const Chain& chain, std::span<Edge> edges,
                  const Progress& progress) {
  if (&engine == &kGlobalSwitching) return mix_by_switches(edges, chain, progress);
  if (&engine == &kBitCurveball) return mix_by_trades(edges, chain, progress);
  LFRGEN_ASSERT(&engine == &kHubCurveball);
  mix_by_both(edges, chain, progress);
}

std::size_t memory_for_bit_rows(Node nodes, Count edges) {
  const Node in_matrix = std::min(nodes, kMostNodesInMatrix);
  const std::size_t table =
      std::max(CellTable::memory_for(in_matrix, in_matrix, 0),
               CellTable::memory_for(most_hubs(nodes, edges), nodes, std::min(edges, kMostHashed)));
  return sizeof(Edge) * edges + table + 4 * std::size_t{nodes} + edges / 4;
}

constexpr auto kRounds = Randomizer::Steps::kRoundsOfTrades;
constinit const Randomizer kGlobalSwitching{"global switching", Randomizer::Steps::kSwitches,
                                            least_memory, run<kGlobalSwitching>, nullptr};
constinit const Randomizer kBitCurveball{"bit-set Curveball", kRounds, least_memory,
                                         run<kBitCurveball>, nullptr};
constinit const Randomizer kHubCurveball{"bit-set Curveball and global switching", kRounds,
                                         least_memory, run<kHubCurveball>, nullptr};

}  // namespace lfrgen
