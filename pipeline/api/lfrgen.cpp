#include "pipeline/api/lfrgen.hpp"

#include "core/support/error_text.hpp"
#include "pipeline/api/call.hpp"
#include "pipeline/commands/steps/pairs.hpp"

namespace lfrgen {
namespace {

using Callbacks = ToCaller::Callbacks;

/// Without `callbacks`, the result goes to files.
Report run(std::string_view command, const Options& options,
           const std::optional<Callbacks>& callbacks, const Hooks& hooks,
           const InMemory& given = {}) {
  Report report;
  Session::run(hooks, [&](Session& session) {
    std::optional<ToCaller> caller;
    if (callbacks) caller.emplace(*callbacks, report);
    report.manifest = call(command, options, given, caller ? &*caller : nullptr, session);
  });
  return report;
}

/// `graph` is the option that the edges stand for.
Report run_on(const Arrays& arrays, const char* graph, std::string_view command, Options options,
              const std::optional<Callbacks>& callbacks, const Hooks& hooks) {
  if (arrays.edges) options.set(graph, kArrayName);
  if (arrays.memberships) options.set("communities", kArrayName);
  if (arrays.node_mixing) options.set("node-mixing", kArrayName);
  const bool has_any = arrays.edges || arrays.memberships || arrays.node_mixing;
  return run(command, options, callbacks, hooks, {.arrays = has_any ? &arrays : nullptr});
}

Report run_on(const GraphArrays& graph, std::string_view command, Options options,
              const Hooks& hooks) {
  IdPairs pairs = IdPairs::of_array(ids_of(graph.edges), graph.weights);
  pairs.tails = graph.nodes;
  pairs.heads = graph.columns;
  pairs.size_hint += graph.nodes.size_bytes() + graph.columns.size_bytes();
  if (graph.memberships) options.set("communities", kArrayName);
  const Arrays arrays{.memberships = graph.memberships};
  return run(command, options, std::nullopt, hooks, {.graph = pairs, .arrays = &arrays});
}

}  // namespace

Report run_command(std::string_view command, const Options& options, const Hooks& hooks) {
  std::vector<std::string_view> names;
  for (const Command* each : all_commands()) {
    if (each->syntax == nullptr) names.push_back(each->name);
  }
  if (std::count(names.begin(), names.end(), command) == 0)
    refuse("{} is not {}", excerpt(command), listed(names, "or"));
  return run(command, options, std::nullopt, hooks);
}

Report generate(const Options& options, const Hooks& hooks) {
  return run_command("generate", options, hooks);
}

Report generate(const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run("generate", options, Callbacks::of_edges(edges), hooks);
}

Report generate_into(const Options& options, const Receiver& receiver, const Hooks& hooks) {
  return run("generate", options, Callbacks::of(receiver), hooks);
}

Report generate_from(const Arrays& arrays, const Options& options, const Receiver& receiver,
                     const Hooks& hooks) {
  return generate_with_columns(arrays, options, receiver, {}, hooks);
}

Report generate_with_columns(const Arrays& arrays, const Options& options, const Receiver& receiver,
                             const ColumnCallback& columns, const Hooks& hooks) {
  Callbacks callbacks = Callbacks::of(receiver);
  if (columns) callbacks.columns = std::cref(columns);
  return run_on(arrays, "like", "generate", options, callbacks, hooks);
}

Report fit(const Options& options, const Hooks& hooks) {
  return run_command("fit", options, hooks);
}

Report fit_from(const Arrays& arrays, const Options& options, const Hooks& hooks) {
  return run_on(arrays, "input", "fit", options, std::nullopt, hooks);
}

Report realize(const Options& options, const Hooks& hooks) {
  return run_command("realize", options, hooks);
}

Report realize(const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run("realize", options, Callbacks::of_edges(edges), hooks);
}

Report randomize(const Options& options, const Hooks& hooks) {
  return run_command("randomize", options, hooks);
}

Report randomize(const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run("randomize", options, Callbacks::of_edges(edges), hooks);
}

Report randomize_into(const Options& options, const Receiver& receiver, const Hooks& hooks) {
  return run("randomize", options, Callbacks::of(receiver), hooks);
}

Report randomize(std::span<const NodePair> graph, const Options& options, const EdgeCallback& edges,
                 const Hooks& hooks) {
  return run("randomize", options, Callbacks::of_edges(edges), hooks,
             {IdPairs::of_array(ids_of(graph))});
}

Report randomize_into(std::span<const NodePair> graph, std::span<const double> weights,
                      const Options& options, const Receiver& receiver, const Hooks& hooks) {
  return run("randomize", options, Callbacks::of(receiver), hooks,
             {IdPairs::of_array(ids_of(graph), weights)});
}

Report trade(std::span<const NodePair> graph, std::span<const NodePair> trades,
             const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run("randomize", options, Callbacks::of_edges(edges), hooks,
             {IdPairs::of_array(ids_of(graph)), ids_of(trades)});
}

Report significance(const Options& options, const Hooks& hooks) {
  return run_command("significance", options, hooks);
}

Report significance_from(const GraphArrays& graph, const Options& options, const Hooks& hooks) {
  return run_on(graph, "significance", options, hooks);
}

Report backbone(const Options& options, const Hooks& hooks) {
  return run_command("backbone", options, hooks);
}

Report backbone_from(const GraphArrays& graph, const Options& options, const Hooks& hooks) {
  return run_on(graph, "backbone", options, hooks);
}

Report convert(const Options& options, const Hooks& hooks) {
  return run_command("convert", options, hooks);
}

Report convert(const Options& options, const EdgeCallback& edges, const Hooks& hooks) {
  return run("convert", options, Callbacks::of_edges(edges), hooks);
}

Report convert_into(const Options& options, const Receiver& receiver, const Hooks& hooks) {
  return run("convert", options, Callbacks::of(receiver), hooks);
}

Report convert_into(std::span<const NodePair> graph, std::span<const double> weights,
                    const Options& options, const Receiver& receiver, const Hooks& hooks) {
  return run("convert", options, Callbacks::of(receiver), hooks,
             {IdPairs::of_array(ids_of(graph), weights)});
}

Report stats(const Options& options, const Hooks& hooks) {
  return run_command("stats", options, hooks);
}

Report score(const Options& options, const Hooks& hooks) {
  return run_command("score", options, hooks);
}

Report score_from(const Clusterings& clusterings, const Options& options, const Hooks& hooks) {
  return run("score", options, std::nullopt, hooks, {.clusterings = &clusterings});
}

}  // namespace lfrgen
