#include "pipeline/jobs/benchmark.hpp"

#include "lfr/communities/feasibility.hpp"
#include "lfr/directed/directed_lfr.hpp"
#include "lfr/hierarchical/hierarchical_lfr.hpp"
#include "lfr/plain/plain_lfr.hpp"
#include "pipeline/jobs/outcome.hpp"
#include "pipeline/stages/clustering.hpp"
#include "pipeline/stages/weights.hpp"

namespace lfrgen {
namespace {

std::shared_ptr<const Model> model_of(const LfrParameters& lfr, DegreeSequence typical) {
  if (lfr.is_directed()) return std::make_shared<DirectedLfr>(lfr, std::move(typical));
  if (lfr.macro_mixing) return std::make_shared<HierarchicalLfr>(lfr, std::move(typical));
  return std::make_shared<PlainLfr>(lfr, std::move(typical));
}

}  // namespace

Benchmark::Benchmark(Request given) : request(std::move(given)) {
  LfrParameters& lfr = request.lfr;
  DegreeSequence typical = resolve(lfr);
  model = model_of(lfr, std::move(typical));
  if (lfr.clustering) finishers.push_back(target_clustering(lfr));
  if (lfr.weight_mixing) finishers.push_back(planted_weights(lfr));
  const auto chosen = [&](std::string_view name, const std::optional<Node>& value) {
    if (value && !request.gives(value)) defaults += fmt::format(" {} {}", name, *value);
  };
  chosen(lfr.names().max_degree, lfr.degrees.max);
  chosen(lfr.names().min_community, lfr.min_community);
  chosen(lfr.names().max_community, lfr.max_community);
  chosen(lfr.names().min_macro_community, lfr.min_macro_community);
  chosen(lfr.names().max_macro_community, lfr.max_macro_community);
}

Manifest Benchmark::manifest(const Resources& resources, bool copied_lists) const {
  Figures options = recorded_options(granted(request, resources), copied_lists);
  const Relaxation typical(*model->outline().layers.back().largest.value().degrees);
  record_rounds(options,
                request.method.rounds_for(typical, request.method.pairs_ends(typical)).count);
  Figures requested = model->requested();
  for (const auto& finisher : finishers) {
    for (Figure& figure : finisher->requested()) requested.push_back(std::move(figure));
  }
  return {spec_of(kGenerate).name, std::move(options), std::move(requested)};
}

void Benchmark::make(WriteStage& writer, Run& run, Manifest& manifest) const {
  record_outcome(pipeline(writer).run(Seed(request.seed.value()), run), run, manifest);
}

}  // namespace lfrgen
