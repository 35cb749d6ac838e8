#include "pipeline/api/lfrgen.hpp"

#include "pipeline/commands/jobs.hpp"
#include "pipeline/commands/steps/pairs.hpp"
#include "pipeline/stages/to_caller.hpp"

namespace lfrgen {
namespace {

using Job = FunctionRef<Manifest(const Request&, ToCaller*, Session&)>;

ToCaller::Callbacks borrowed(const EdgeCallback& edges) {
  return ToCaller::Callbacks::of_edges(edges);
}
ToCaller::Callbacks borrowed(const Receiver& receiver) { return ToCaller::Callbacks::of(receiver); }

/// `Edges` is an EdgeCallback or a Receiver.
template <class Edges = EdgeCallback>
Report run(Command command, Job job, const Options& options,
           const std::type_identity_t<Edges>* edges, const Hooks& hooks,
           const Arrays* arrays = nullptr) {
  Report report;
  Session::run(hooks, [&](Session& session) {
    std::optional<ToCaller> caller;
    if (edges != nullptr) caller.emplace(borrowed(*edges), report);
    const Request request =
        arrays != nullptr ? Request::of(options, command, *arrays) : Request::of(options, command);
    report.manifest = to_json(job(request, caller ? &*caller : nullptr, session));
  });
  return report;
}

template <class Edges = EdgeCallback>
Report run_randomize(const InMemory& given, const Options& options,
                     const std::type_identity_t<Edges>* edges, const Hooks& hooks) {
  const auto job = [&](const Request& request, ToCaller* caller, Session& session) {
    return randomize_job(request, given, caller, session);
  };
  return run<Edges>(kRandomize, job, options, edges, hooks);
}

}  // namespace

Report generate(const Options& options, const Hooks& hooks) {
  return run(kGenerate, &generate_job, options, nullptr, hooks);
}

Report generate(const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run(kGenerate, &generate_job, options, &edges, hooks);
}

Report realize(const Options& options, const Hooks& hooks) {
  return run(kRealize, &realize_job, options, nullptr, hooks);
}

Report realize(const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run(kRealize, &realize_job, options, &edges, hooks);
}

Report convert(const Options& options, const Hooks& hooks) {
  return run(kConvert, &convert_job, options, nullptr, hooks);
}

Report convert(const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run(kConvert, &convert_job, options, &edges, hooks);
}

Report randomize(const Options& options, const Hooks& hooks) {
  return run_randomize({}, options, nullptr, hooks);
}

Report randomize(const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run_randomize({}, options, &edges, hooks);
}

Report randomize(std::span<const NodePair> graph, const Options& options, const EdgeCallback& edges,
                 const Hooks& hooks) {
  return run_randomize({IdPairs::of_array(ids_of(graph))}, options, &edges, hooks);
}

Report generate_into(const Options& options, const Receiver& receiver, const Hooks& hooks) {
  return run<Receiver>(kGenerate, &generate_job, options, &receiver, hooks);
}

Report generate_from(const Arrays& arrays, const Options& options, const Receiver& receiver,
                     const Hooks& hooks) {
  return run<Receiver>(kGenerate, &generate_job, options, &receiver, hooks, &arrays);
}

Report fit(const Options& options, const Hooks& hooks) { return fit_from({}, options, hooks); }

Report fit_from(const Arrays& arrays, const Options& options, const Hooks& hooks) {
  const auto job = [](const Request& request, ToCaller* /*caller*/, Session& session) {
    return fit_job(request, session);
  };
  return run(kFit, job, options, nullptr, hooks, &arrays);
}

Report convert_into(const Options& options, const Receiver& receiver, const Hooks& hooks) {
  return run<Receiver>(kConvert, &convert_job, options, &receiver, hooks);
}

Report randomize_into(const Options& options, const Receiver& receiver, const Hooks& hooks) {
  return run_randomize<Receiver>({}, options, &receiver, hooks);
}

Report randomize_into(std::span<const NodePair> graph, std::span<const double> weights,
                      const Options& options, const Receiver& receiver, const Hooks& hooks) {
  return run_randomize<Receiver>({IdPairs::of_array(ids_of(graph), weights)}, options, &receiver,
                                 hooks);
}

Report trade(std::span<const NodePair> graph, std::span<const NodePair> trades,
             const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run_randomize({IdPairs::of_array(ids_of(graph)), ids_of(trades)}, options, &edges, hooks);
}

Report stats(const Options& options, const Hooks& hooks) {
  Report report;
  Session::run(hooks, [&](Session& session) {
    report.manifest = to_json(stats_job(Request::of(options, kStats), session));
  });
  return report;
}

}  // namespace lfrgen
