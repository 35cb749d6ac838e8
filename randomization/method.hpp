#pragma once

#include <optional>

#include "core/support/revision.hpp"
#include "randomization/randomizer.hpp"
#include "randomization/relaxation.hpp"
#include "randomization/rewiring/rewirer.hpp"

namespace lfrgen {

enum class Start { kAuto, kHavelHakimi, kConfigurationModel, kInput };

/// Whether a small graph gets the in-cache engine in place of the algorithm that was named.
enum class InCache { kAuto, kNever };

/// The rounds of one subgraph.
struct Rounds {
  /// A start gets no fewer: a hub round and a global trade.
  static constexpr std::uint32_t kLeast = 2;

  std::uint32_t count = 0;
  /// What the degrees call for, if that was too much work. Otherwise 0.
  Count wanted = 0;
  /// The engine that they are for, if the degrees chose that too.
  const Randomizer* engine = nullptr;
};

/// How a graph is first made, and how it is randomised. What is left open is chosen for each
/// subgraph, from its degrees alone.
struct Method {
  Start start = Start::kAuto;
  const Randomizer* algorithm = kRandomizers.front();
  Trades trades = Trades::kBalanced;
  std::optional<std::uint32_t> rounds{};
  Revision revision{};
  InCache in_cache = InCache::kAuto;
  /// Whether subgraphs may have blocks, and whether any may have to stay connected. Both take
  /// memory.
  bool has_blocks = false;
  bool is_guarded = false;
  /// Whether the model defines its subgraphs as the configuration model with its illegal edges
  /// switched away, and not as uniform samples. Only a subgraph too dense for that is then mixed.
  bool keeps_pairing = false;

  /// Whether a graph that is no part of a larger one is traded in the cache. Outlines leave that
  /// open: the few MiB that it takes may come out of the 32 MiB beside the budget.
  bool trades_in_cache(const DegreeSequence& degrees) const {
    return in_cache == InCache::kAuto && revision.samples_in_cache() && algorithm->trades() &&
           fits_cache(degrees.nodes(), degrees.edges());
  }
  /// Whether the options leave the engine open.
  bool leaves_engine_open() const {
    return revision.chooses_engines() && !rounds && in_cache == InCache::kAuto &&
           algorithm->trades() && trades == Trades::kBalanced && !has_blocks;
  }
  /// Whether the degrees may choose among all engines of `in_memory/`, and global switches in
  /// tiles.
  bool chooses_engines(GraphKind kind) const { return leaves_engine_open() && !has_arcs(kind); }
  /// Whether the models call `shuffle_within_classes` for arcs. Without rounds, as under a caller's
  /// own trades, the start stays as it is, and trades within blocks do their own shuffling.
  bool shuffles_arcs() const { return rounds != 0U && !has_blocks; }
  /// For arcs: the node of each rank after that.
  NodeMap ids_of_sample(const DegreeSequence& degrees, Buffer<Node> ids, Seed seed) const;
  /// Whether the configuration model is to be tried.
  bool pairs_ends(const Relaxation& relaxation) const;
  /// From the configuration model if `paired`, and otherwise from any graph.
  Rounds rounds_for(const Relaxation& relaxation, bool paired) const;
  /// The same for a graph in memory, with the fastest engine for it. For arcs that may be the
  /// algorithm's own, and then none is named.
  Rounds rounds_in_memory(const Relaxation& relaxation, bool paired) const;
  /// The same after the rewiring of so many `forbidden` edges.
  static Rounds settling_in_memory(const Relaxation& relaxation, Count forbidden);
  /// After the rewiring of so many `forbidden` edges, or if it `restarts`, in place of that.
  Settling settling_for(const DegreeSequence& degrees, Count forbidden,
                        bool restarts = false) const;
};

}  // namespace lfrgen
