#include <filesystem>

#include "core/options/bindings.hpp"
#include "pipeline/commands/benchmarks/benchmark_folder.hpp"
#include "pipeline/commands/benchmarks/model_choice.hpp"
#include "pipeline/commands/benchmarks/sweep.hpp"
#include "pipeline/commands/benchmarks/trial.hpp"
#include "pipeline/commands/steps/output.hpp"
#include "pipeline/commands/steps/seed.hpp"
#include "pipeline/commands/steps/tables.hpp"
#include "pipeline/commands/steps/teamwork.hpp"
#include "pipeline/options/axes.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;
using namespace rows;

OptionRows own_rows() {
  return {{"Method", "repeats", whole(&Generation::repeats, "R", 1, kMostInstances),
           "instances for each setting of a sweep (1)", kUnrecorded},
          {"Output", "keep-going", flag(&Generation::keeps_going),
           "in a sweep, make the other instances if one fails", kUnrecorded},
          {"Output", "dry-run", flag(&Generation::dry_run),
           "print the resolved options and the expected sizes, and stop", kUnrecorded}};
}

const OptionGroup kOwnOptions{own_rows};

OptionGroups groups() {
  OptionGroups all = groups_of_models();
  all.insert(all.begin(), &kConfigOptions);
  all.insert(all.end(), {&kMethodOptions, &kResourceOptions, &kOutputOptions, &kShardOptions,
                         &kCommunityFormatOptions, &kOwnOptions, &kQuietOptions});
  return all;
}

void require_folder(const Arguments& arguments) {
  const std::optional<std::string>& path = arguments.get<Output>().path;
  std::error_code ignored;
  const std::string folder = path.value_or(".");
  if (folder == "-" || (fs::exists(folder, ignored) && !fs::is_directory(folder, ignored)))
    arguments.reject(path, "is not a folder, and generate writes several files");
}

std::string folder_for(const Arguments& arguments) {
  return arguments.required(arguments.get<Output>().path, "name a folder for the benchmark")
      .value();
}

void check_model_for_team(const Arguments& arguments, const Team& team) {
  check_for_team(arguments, "", team);
  if (const ModelDescriptor& model = model_of(arguments); !model.runs_in_teams && !team.is_alone())
    refuse_in_team(arguments, model.selector.empty() ? "model" : model.selector);
}

Manifest make_for_caller(Benchmark benchmark, ToCaller& caller, Run& run) {
  caller.check_takes(is_weighted(benchmark.arguments));
  const Expected expected = benchmark.pipeline(caller).fit(run.resources());
  run.resources().check_space(expected.scratch_bytes, ".", 0);
  benchmark.arguments.get<Output>().path.reset();
  benchmark.arguments.get<Output>().format.reset();
  Manifest manifest = benchmark.manifest(run.resources(), false);
  benchmark.make(caller, run, manifest);
  return manifest;
}

Manifest make_on(const GivenInputs& given, const Job& job, Run& run) {
  const Arguments& arguments = job.arguments;
  Benchmark benchmark = benchmark_of(arguments, given, run);
  if (!benchmark.defaults.empty()) run.session().note("using" + benchmark.defaults);
  choose_seed(benchmark.arguments.get<Sampling>(), run.session());
  require_one_job(benchmark.arguments, run.team());
  if (arguments.get<Generation>().dry_run)
    return plan_in_folder(std::move(benchmark), run.resources());
  if (job.caller != nullptr) return make_for_caller(std::move(benchmark), *job.caller, run);
  return make_in_folder(std::move(benchmark), folder_for(arguments), arguments.get<Output>().force,
                        run);
}

Manifest make_one(const Job& job, Session& session) {
  const Arguments& arguments = job.arguments;
  check_model_for_team(arguments, session.team());
  Run run(session, resources_of(arguments, session.team()));
  // Before inputs are read, which can take long.
  if (arguments.uses("communities") && job.caller == nullptr &&
      !arguments.get<Generation>().dry_run) {
    check_replaceable(fs::path(folder_for(arguments)) / kManifestName,
                      arguments.get<Output>().force);
  }
  const GivenInputs given = read_given_inputs(job, run);
  try {
    return make_on(given, job, run);
  } catch (const Refusal& refusal) {
    const auto prepare = [&](Arguments changed) {
      Benchmark benchmark = benchmark_of(std::move(changed), given, run, Advice::kNone);
      Resources resources = run.resources().alone();
      if (job.caller == nullptr) plan_in_folder(benchmark, resources);
      return benchmark;
    };
    refuse_after_trials(refusal, arguments, prepare, run);
  }
}

Result run_generate(Job& job, Session& session) {
  const bool dry_run = job.arguments.get<Generation>().dry_run;
  const bool is_sweep = !job.sweep.empty();
  if (job.caller == nullptr && !dry_run) require_folder(job.arguments);
  if (is_sweep && job.given.arrays != nullptr)
    refuse("a sweep takes its inputs from files, and no arrays");
  if (is_sweep && job.caller != nullptr)
    refuse("a sweep writes a folder for each instance, so it needs --output and no callback");
  const Manifest manifest = is_sweep ? make_sweep(job, session) : make_one(job, session);
  return dry_run ? Result{to_json(manifest), plan_table(manifest)} : result_of(manifest);
}

}  // namespace

extern const Command kGenerate{
    .name = "generate",
    .usage = "[CONFIG] [options] --output DIR",
    .positional = "config",
    .summary = "Generate an LFR, ABCD or block-model benchmark, or a sweep of them",
    .examples =
        "lfrgen generate --nodes 10k --average-degree 20 --mixing 0.3 --output lfr\n"
        "lfrgen generate million.ini --memory 64MiB --seed 1 --output million\n"
        "lfrgen generate example.ini --mixing 0.1:0.8:0.1 --repeats 5 --output study\n"
        "lfrgen generate example.ini --directed --weight-mixing 0.2 --output arcs\n"
        "lfrgen generate --model abcd --nodes 10k --average-degree 20 --noise 0.3 --output abcd\n"
        "lfrgen generate --model sbm --nodes 10k --block-count 20 --p-in 0.03 --p-out 0.001 "
        "--output sbm\n"
        "lfrgen generate --like network.txt --communities clusters.txt --connected --blocks auto "
        "--output like\n"
        "lfrgen generate lfr/manifest.json --output again",
    .groups = groups,
    .prepare = keep_options_of_model,
    .run = run_generate,
    .sweeps = true,
    .runs_in_teams = true};

}  // namespace lfrgen
