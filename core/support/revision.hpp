#pragma once

#include <cstdint>
#include <optional>

namespace lfrgen {

/// What a seed means. A released revision gives the same bytes for ever, so a change to them opens
/// a new one. All that differs between revisions is a question here; no other code compares
/// numbers.
struct Revision {
  /// That of a manifest or a sweep which names none.
  static constexpr unsigned kFirst = 1;
  static constexpr unsigned kNewest = 3;

  /// The default where the rounds are not chosen.
  static constexpr unsigned kFixedRounds = 10;

  /// Nothing if this version does not know the number.
  static std::optional<Revision> numbered(std::uint64_t number) {
    if (number < kFirst || number > kNewest) return std::nullopt;
    return Revision{static_cast<unsigned>(number)};
  }

  unsigned number = kNewest;

  /// The configuration model shuffles edge ends in the cache, and does not sort them by keys, which
  /// may tie.
  bool shuffles_ends() const { return number >= 2; }

  /// A draw from a power law reaches its sum by moving values within their strata.
  bool mends_within_strata() const { return number >= 2; }

  /// Remainders are carried from node to node, and between communities, in a random order.
  bool carries_in_random_order() const { return number >= 2; }

  /// Hubs that fit no single community overlap, and a largest degree that is never drawn is
  /// lowered.
  bool makes_room_for_hubs() const { return number >= 2; }

  /// `classic` reads a negative -t2 and an empty seed file as the original does.
  bool reads_like_the_original() const { return number >= 2; }

  /// `--start` and `--rounds` may be `auto`, and are by default.
  bool chooses_method() const { return number >= 2; }

  /// After the last round of a whole graph, a node's position is its id and not its rank.
  bool trades_to_ids() const { return number >= 2; }

  /// In balanced rounds, a large group does not trade its edges to those that follow it closely.
  bool holds_edges_back() const { return number >= 2; }

  /// A whole graph that fits the cache is traded there.
  bool samples_in_cache() const { return number >= 2; }

  /// The start of each sample of a given graph follows from that sample's seed.
  bool seeds_each_start() const { return number >= 2; }

  /// Benchmarks may be directed, weighted, hierarchical or clustered, null models weighted, and
  /// both connected.
  bool has_variants() const { return number >= 2; }

  /// Legal switches follow where the rewiring of forbidden edges would leave a bias.
  bool settles() const { return number >= 2; }

  /// The rounds after the configuration model also allow for its error between a few large hubs.
  bool minds_hubs() const { return number >= 3; }

  /// Where the rounds are chosen, so is the engine: global switches, trades on rows of bits, or
  /// both. Undirected graphs are settled by those too. Arcs in the cache may get global switches.
  bool chooses_engines() const { return number >= 3; }

  /// A large matrix with a handful of rows or columns does not try the configuration model, whose
  /// repeated arcs could not be switched away.
  bool pairs_only_wide_matrices() const { return number >= 3; }

  /// A search for less clustering visits the nodes in proportion to their degrees.
  bool lowers_clustering_at_hubs() const { return number >= 3; }

  /// There are other families of benchmarks than LFR.
  bool has_other_families() const { return number >= 3; }
  /// GML has `&euml;` in place of `&#235;`, as it has from a job without a seed.
  bool names_latin_in_gml() const { return number >= 3; }
};

}  // namespace lfrgen
