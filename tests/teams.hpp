#pragma once

#include "core/support/team.hpp"

namespace lfrgen::test {

/// Runs `job` on so many threads, each as one process of a team, and throws the first error that is
/// not Cancelled. Catch2's checks are for the caller's thread only.
void run_team(Index processes, FunctionRef<void(Team&)> job, std::size_t workers = 1);

}  // namespace lfrgen::test
