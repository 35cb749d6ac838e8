#pragma once

#include "core/graph/degree_sequence.hpp"

namespace lfrgen {

/// The bookkeeping for one position of a batch, in the 4-byte words in which chunks are measured.
inline constexpr Count kWordsAPosition = 7;

/// Those whose rows are in memory at a time: the one that trades, the next, and in a team the last.
constexpr std::size_t batches_held(Index processes) { return processes == 1 ? 2 : 3; }

/// How EM-PGCB cuts a round and spends its memory. No choice here changes the result.
struct PgcbPlan {
  /// A bucket's rows fit one core's cache. A batch is one bucket for each worker.
  Count bucket_words = 0;
  Count microchunk_words = 0;
  /// 0 if all messages fit into RAM and go straight to their buckets.
  Count macrochunk_words = 0;
  std::size_t bucket_block = 0;
  std::size_t bucket_memory = 0;
  std::size_t macrochunk_block = 4 * kKiB;
  std::size_t macrochunk_memory = 0;
  /// Whether the graph has arcs whose rows all fit into RAM. Nothing is cut then.
  bool keeps_rows = false;
  /// Whether all that fits the budget.
  bool fits = false;

  /// All sizes are for each of the `processes`.
  static PgcbPlan make(const DegreeSequence& degrees, std::size_t memory, Index processes = 1);
  static std::size_t least_memory(const DegreeSequence& degrees, Index processes = 1);
};

}  // namespace lfrgen
