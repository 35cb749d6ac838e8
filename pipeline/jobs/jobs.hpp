#pragma once

#include "pipeline/run/manifest.hpp"
#include "pipeline/run/session.hpp"

// The jobs behind the public functions. Each runs on the session's thread, and returns its
// manifest.

namespace lfrgen {

class Benchmark;

/// One benchmark in the folder `--output`, or a sweep, or a dry run of either.
Json generate_to_folder(const Settings& settings, Session& session);
Json generate_to_callback(const Settings& settings, const EdgeCallback& edges, Report& report,
                          Session& session);

/// For sweeps: one instance in its folder.
Json make_in_folder(const Benchmark& benchmark, const Settings& settings, const std::string& folder,
                    bool force, Run& run);
/// Its manifest before the run, with the expected sizes. Refuses a budget that is too small.
Json plan_in_folder(const Benchmark& benchmark, const Settings& settings, Resources& resources);

bool is_sweep(const Settings& settings);
Json sweep(const Settings& settings, Session& session);

/// The original generator's run: its flags in, and its files in the working directory.
Json classic(const std::vector<std::string>& flags, Session& session);
std::string describe_classic_flags();

/// Without a callback the graph goes to `--output`.
Json realize_job(const Settings& settings, const EdgeCallback* edges, Session& session);

/// What a caller of the library may give in place of files and schedules.
struct InMemory {
  std::optional<std::span<const NodePair>> graph;
  std::optional<std::span<const NodePair>> trades;
  const EdgeCallback* edges = nullptr;
};
Json randomize_job(const Settings& settings, const InMemory& given, Session& session);

Json convert_job(const Settings& settings, Session& session);
Json stats_job(const Settings& settings, Session& session);

}  // namespace lfrgen
