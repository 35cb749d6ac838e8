#include "pipeline/api/lfrgen.hpp"

#include <nlohmann/json.hpp>

#include "core/support/error_text.hpp"
#include "pipeline/jobs/jobs.hpp"

namespace lfrgen {
namespace {

Report run(Command command, const Options& options, const Hooks& hooks,
           FunctionRef<Json(const Settings&, Session&, Report&)> job) {
  Report report;
  Session::run(hooks, [&](Session& session) {
    report.manifest = to_text(job(Settings(options, command), session, report));
  });
  return report;
}

Report run_randomize(const Options& options, const InMemory& given, const Hooks& hooks) {
  return run(kRandomize, options, hooks, [&](const Settings& settings, Session& session, Report&) {
    return randomize_job(settings, given, session);
  });
}

Report run_realize(const Options& options, const EdgeCallback* edges, const Hooks& hooks) {
  return run(kRealize, options, hooks, [&](const Settings& settings, Session& session, Report&) {
    return realize_job(settings, edges, session);
  });
}

Report run_plain(Command command, const Options& options, const Hooks& hooks,
                 Json (*job)(const Settings&, Session&)) {
  return run(command, options, hooks, [&](const Settings& settings, Session& session, Report&) {
    return job(settings, session);
  });
}

}  // namespace

Options::Value::Value(double value) : text(fmt::format("{}", value)) {}

Report generate(const Options& options, const Hooks& hooks) {
  return run_plain(kGenerate, options, hooks, generate_to_folder);
}

Report generate(const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run(kGenerate, options, hooks,
             [&](const Settings& settings, Session& session, Report& report) {
               return generate_to_callback(settings, edges, report, session);
             });
}

Report realize(const Options& options, const Hooks& hooks) {
  return run_realize(options, nullptr, hooks);
}

Report realize(const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run_realize(options, &edges, hooks);
}

Report randomize(const Options& options, const Hooks& hooks) {
  return run_randomize(options, {}, hooks);
}

Report randomize(const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run_randomize(options, {std::nullopt, std::nullopt, &edges}, hooks);
}

Report randomize(std::span<const NodePair> graph, const Options& options, const EdgeCallback& edges,
                 const Hooks& hooks) {
  return run_randomize(options, {graph, std::nullopt, &edges}, hooks);
}

Report trade(std::span<const NodePair> graph, std::span<const NodePair> trades,
             const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run_randomize(options, {graph, trades, &edges}, hooks);
}

Report convert(const Options& options, const Hooks& hooks) {
  return run_plain(kConvert, options, hooks, convert_job);
}

Report stats(const Options& options, const Hooks& hooks) {
  return run_plain(kStats, options, hooks, stats_job);
}

}  // namespace lfrgen
