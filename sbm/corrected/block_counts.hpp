#pragma once

#include "sbm/corrected/block_degrees.hpp"

namespace lfrgen {

/// The numbers of edges of a degree-corrected block model.
struct BlockCounts {
  /// Row by row.
  Buffer<Cell> cells;
  /// Whether there is only a cell inside each block, and the other ends are joined at random to
  /// those of any other block.
  bool is_open = false;

  double inside() const;
  /// If it is open: the ends of a port that leave its block.
  double leaving(const Ports& ports, Index port) const {
    return ports[port].ends - (ports.has_arcs() ? 1 : 2) * cells[ports.block_of(port)].value;
  }
};

/// All of a degree-corrected block model but its edges. The counts fit the degrees exactly.
struct BlockPlan {
  std::shared_ptr<const BlockSizes> sizes;
  std::shared_ptr<DegreeTable> degrees;
  Ports ports;
  BlockCounts counts;
  /// The nodes that exchanged their degrees with others, and the out-arcs that changed their tails.
  Count exchanged_degrees = 0;
  Count moved_out_arcs = 0;

  Count edges() const;
};

/// Whether the counts are given exactly, and not as proportions.
inline bool has_exact_counts(const BlockLaws& laws, const DegreeLaw& degrees) {
  return laws.has_counts && degrees.given;
}
/// If scaling the matrix has changed its share of external edges much.
std::optional<std::string> warning_of_scaling(const BlockLaws& laws, const BlockCounts& scaled);
/// Refuses exact counts that the given degrees contradict.
void check_sums(const BlockLaws& laws, const DegreeLaw& degrees);

/// The counts that fit these ends, before they are rounded.
BlockCounts expected_counts(const BlockLaws& laws, const BlockSizes& sizes, const Ports& ports);

/// Throws BadDraw.
BlockPlan draw_plan(const BlockLaws& laws, const DegreeLaw& degrees, Seed seed,
                    const Progress& progress);

}  // namespace lfrgen
