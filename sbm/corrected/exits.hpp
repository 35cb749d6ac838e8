#pragma once

#include "sbm/corrected/block_counts.hpp"

namespace lfrgen {

/// The edges that leave a block for one cell, or if the counts are open, for all other blocks.
struct Exit {
  /// The block's port, and the cell's place among all.
  Index port;
  Index cell;
  double ends;
  /// The mean number of further such edges at the far end of one.
  double far_excess;
  /// The expected edges between a hub of the block and a hub at the far end.
  double between_hubs;
  /// The nodes that may be at the far end.
  Node far_nodes;
};

/// The ways out of each block. The three have to outlive it.
class Exits {
 public:
  Exits(const BlockCounts& counts, const Ports& ports, const BlockSizes& sizes);

  /// In the order of the ports, and then of the cells.
  std::vector<Exit> of(Community block) const;

  /// How many standard deviations a block's edges may lie from a uniform sample, at most, if each
  /// block is drawn against stand-ins. Those get the repeats of an edge right to first order.
  double largest_shift() const;

 private:
  /// Sums over the ports at one end of the open edges.
  struct FarSide {
    double ends = 0;
    double pairs = 0;
    double hub = 0;
  };

  Exit open_exit(Index port) const;
  double pairs_at(Index port) const;

  const BlockCounts& counts_;
  const Ports& ports_;
  const BlockSizes& sizes_;
  CellLists lists_;
  std::array<FarSide, 2> sides_{};
};

}  // namespace lfrgen
