#pragma once

#include "core/support/team.hpp"
#include "randomization/kernel/schedule.hpp"

namespace lfrgen {

/// Where a round's buckets start: at which group, and after how many edge ends. The last entries
/// are the round's end.
struct RoundCuts {
  std::vector<Position> groups;
  std::vector<Count> ends;
};

/// Collective. A bucket is closed by the group with which it reaches `limit` words.
RoundCuts cut_round(const DegreeSequence& degrees, const Round& order, Count limit, Team& team);

}  // namespace lfrgen
