#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/support/random.hpp"

namespace lfrgen {

/// Ranks are dealt to the classes cyclically, a stripe of 2^stripe_bits at a time. Each class
/// numbers its own nodes by *places*.
struct NodeClasses {
  Node count;
  unsigned stripe_bits;
  /// No class has more nodes.
  Node places;

  Node rank(Node its_class, Node place) const {
    const Node stripe = place >> stripe_bits;
    return place + ((stripe * (count - 1) + its_class) << stripe_bits);
  }
};

/// The edges of a configuration model between two classes, or within one.
struct PairedTile {
  /// From places in class `one` to places in class `other`. Within a class the smaller is first.
  std::span<Edge> arcs;
  Node one;
  Node other;
  NodeClasses classes;

  /// Turns the arcs into edges between ranks.
  void to_ranks() const;
};

/// How the nodes are dealt into classes. It is part of what a seed means.
struct TileShape {
  /// About so many edges share a tile.
  Count edges = 7000;
  /// A stripe of the largest hubs has at most one in so many of a class's edge ends. Wide stripes
  /// keep a tile's nodes on a few pages of any table by rank, and narrow ones make classes alike.
  Count stripes = 4;
};

/// The configuration model without a sort, in O(m) time, O(sqrt(m)) memory and 4 m bytes of
/// scratch traffic. It draws how many edges join each two classes, shuffles each class's edge ends
/// in memory, and cuts them into runs of those lengths. Every pairing is equally likely.
///
/// `visit` gets each tile once, from many threads, and may change it. In a team one process gets
/// it.
void pair_in_tiles(const DegreeSequence& degrees, Seed seed, Context context,
                   FunctionRef<void(const PairedTile&)> visit, TileShape shape = {});

/// The least share for that, also with narrower stripes.
std::size_t memory_for_tiles(const DegreeSequence& degrees, Index processes = 1);

}  // namespace lfrgen
