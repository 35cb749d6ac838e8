#include "pipeline/jobs/benchmark.hpp"

#include "lfr/communities/feasibility.hpp"
#include "lfr/plain/plain_lfr.hpp"
#include "pipeline/flow/pipeline.hpp"
#include "pipeline/options/record.hpp"

namespace lfrgen {

Benchmark::Benchmark(Request given) : request(std::move(given)) {
  LfrParameters& lfr = request.lfr;
  DegreeSequence typical = resolve(lfr);
  model = std::make_shared<PlainLfr>(lfr, std::move(typical));
  const auto chosen = [&](std::string_view name, const std::optional<Node>& value) {
    if (value && !request.gives(value)) defaults += fmt::format(" {} {}", name, *value);
  };
  chosen(lfr.names().max_degree, lfr.degrees.max);
  chosen(lfr.names().min_community, lfr.min_community);
  chosen(lfr.names().max_community, lfr.max_community);
}

Manifest Benchmark::manifest(const Resources& resources, bool copied_lists) const {
  return {spec_of(kGenerate).name, recorded_options(granted(request, resources), copied_lists),
          model->requested()};
}

void Benchmark::make(WriteStage& writer, Run& run, Manifest& manifest) const {
  Summary summary = Pipeline(*model, request.method, writer).run(Seed(request.seed.value()), run);
  manifest.realised = std::move(summary.realised);
  manifest.adjustments = std::move(summary.adjustments);
  manifest.costs = run.costs();
}

}  // namespace lfrgen
