#pragma once

#include "core/support/team.hpp"
#include "pipeline/options/request.hpp"

// What a job has to make sure of if it runs in several processes.

namespace lfrgen {

/// Refuses, by name, what a team cannot make of one graph.
void check_for_team(const Request& request, const Team& team);

/// Collective. Refuses processes that have other options or inputs than the first.
void require_one_job(const Request& request, const Figures& input_hashes, Team& team);

}  // namespace lfrgen
