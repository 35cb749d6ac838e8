#pragma once

#include "core/options/arguments.hpp"
#include "core/support/team.hpp"

// What a job has to make sure of if it runs in several processes.

namespace lfrgen {

/// Refuses, by name, what a team cannot make of one graph. `path` is its file, if the user names
/// that.
void check_for_team(const Arguments& arguments, const std::string& path, const Team& team);

/// Refuses an option that is in use, since it works in one process only.
[[noreturn]] void refuse_in_team(const Arguments& arguments, std::string_view option,
                                 std::string_view fix = "Leave it out");

/// Collective. Refuses processes that have other options or inputs than the first.
void require_one_job(const Arguments& arguments, Team& team);

}  // namespace lfrgen
