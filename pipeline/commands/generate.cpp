#include <filesystem>

#include "pipeline/commands/benchmarks/benchmark_folder.hpp"
#include "pipeline/commands/jobs.hpp"
#include "pipeline/commands/steps/seed.hpp"
#include "pipeline/commands/steps/teamwork.hpp"
#include "pipeline/stages/to_caller.hpp"

namespace lfrgen {
namespace {

void require_folder(const Request& request) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const std::string folder = request.output.value_or(".");
  if (folder == "-" || (fs::exists(folder, ignored) && !fs::is_directory(folder, ignored)))
    request.reject(request.output, "is not a folder, and generate writes several files");
}

std::string folder_for(const Request& request) {
  return request.required(request.output, "name a folder for the benchmark").value();
}

/// Before inputs are read, which can take long.
void check_free(const Request& request) {
  check_replaceable(std::filesystem::path(folder_for(request)) / kManifestName, request.force);
}

Manifest make_for_caller(Benchmark benchmark, ToCaller& caller, Run& run) {
  caller.check_takes(benchmark.request.is_weighted());
  const Expected expected = benchmark.pipeline(caller).fit(run.resources());
  run.resources().check_space(expected.scratch_bytes, ".", 0);
  benchmark.request.output.reset();
  benchmark.request.format.reset();
  Manifest manifest = benchmark.manifest(run.resources(), false);
  benchmark.make(caller, run, manifest);
  return manifest;
}

}  // namespace

Manifest generate_job(const Request& request, ToCaller* caller, Session& session) {
  if (caller == nullptr && !request.dry_run) require_folder(request);
  if (request.sweep && request.arrays != nullptr)
    refuse("a sweep takes its inputs from files, and no arrays");
  if (request.sweep && caller != nullptr)
    refuse("a sweep writes a folder for each instance, so it needs --output and no callback");
  if (request.sweep) return sweep_job(request, session);

  check_for_team(request, session.team());
  Run run(session, Resources::of(request.allowance, request.output, session.team()));
  if (request.communities && caller == nullptr && !request.dry_run) check_free(request);
  Benchmark benchmark = benchmark_of(request, GivenInputs::read(request, run, caller), run);
  if (!benchmark.defaults.empty()) session.note("using" + benchmark.defaults);
  benchmark.request.seed = seed_of(request, session);
  require_one_job(benchmark.request, benchmark.given.hashes, run.team());
  if (request.dry_run) return plan_in_folder(std::move(benchmark), run.resources());
  if (caller != nullptr) return make_for_caller(std::move(benchmark), *caller, run);
  return make_in_folder(std::move(benchmark), folder_for(request), request.force, run);
}

}  // namespace lfrgen
