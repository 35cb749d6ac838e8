#include "analysis/significance/statistic.hpp"

// A new statistic is one line here, which names the descriptor that its own file defines.

// clang-format off
#define LFRGEN_FOR_EACH_STATISTIC(X) \
  X(kTriangleCount) \
  X(kTransitivity) \
  X(kAverageClustering) \
  X(kClustering) \
  X(kReciprocity) \
  X(kAssortativity) \
  X(kLargestCore) \
  X(kModularity) \
  X(kWeightedModularity) \
  X(kFourCycles) \
  X(kCScore) \
  X(kRowCScore) \
  X(kNodf) \
  X(kTriadCensus) \
  X(kRichClub) \
  X(kWeightedRichClub) \
  /* end of statistics */
// clang-format on

#define LFRGEN_DECLARE(NAME) extern const Statistic NAME;
#define LFRGEN_ADDRESS(NAME) &NAME,

namespace lfrgen {

LFRGEN_FOR_EACH_STATISTIC(LFRGEN_DECLARE)

std::span<const Statistic* const> all_statistics() {
  static constexpr std::array kAll{LFRGEN_FOR_EACH_STATISTIC(LFRGEN_ADDRESS)};
  return kAll;
}

}  // namespace lfrgen
