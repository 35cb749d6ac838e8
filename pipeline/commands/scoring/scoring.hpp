#pragma once

#include "pipeline/commands/command.hpp"

namespace lfrgen {

/// What becomes of a score for partitions that --scores names for a cover.
enum class IfUndefined { kRefuse, kLeaveOut };

/// The figures of a job of `score`. docs/scores.md lists their keys.
Figures score_figures(const Job& job, Session& session, IfUndefined if_undefined);

}  // namespace lfrgen
