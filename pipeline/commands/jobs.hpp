#pragma once

#include "pipeline/options/request.hpp"
#include "pipeline/run/run.hpp"

// The jobs behind the commands and the public functions. Each runs on the session's thread. With a
// `caller` the graph goes there, and otherwise to `--output`.

namespace lfrgen {

class ToCaller;

/// One benchmark, a sweep, or a dry run of either.
Manifest generate_job(const Request& request, ToCaller* caller, Session& session);
Manifest sweep_job(const Request& request, Session& session);
struct Classic {
  Manifest manifest;
  /// The lines of the original's standard output that scripts read.
  std::string report;
};

/// The original generator's run, with its files in the working directory.
Classic classic_job(const Request& request, Session& session);
/// What to add to the message if it fails. It is empty if there is no earlier result.
std::string stale_network_notice();

Manifest realize_job(Request request, ToCaller* caller, Session& session);

/// What a caller of the library may give in place of a file and a schedule.
struct InMemory {
  std::optional<IdPairs> graph{};
  /// Two ids for each.
  std::optional<std::span<const std::uint64_t>> trades{};
};
Manifest randomize_job(Request request, const InMemory& given, ToCaller* caller, Session& session);

Manifest convert_job(const Request& request, ToCaller* caller, Session& session);
Figures stats_job(const Request& request, Session& session);
/// The options are those of a benchmark, and the adjustments the measured values that they depart
/// from.
Manifest fit_job(const Request& request, Session& session);

}  // namespace lfrgen
