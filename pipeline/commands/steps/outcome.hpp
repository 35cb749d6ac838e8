#pragma once

#include "model/model.hpp"
#include "pipeline/options/record.hpp"
#include "pipeline/run/run.hpp"

namespace lfrgen {

/// A manifest with the options and the inputs of a null model's job.
inline Manifest manifest_of(const Arguments& arguments) {
  return {.command = arguments.table().command,
          .options = recorded_options(arguments),
          .hashes = arguments.inputs().hashes,
          .relative_paths = arguments.inputs().relative_paths};
}

/// Adds what the pipeline did to a manifest that has its options, and passes the warnings on.
inline void record_outcome(Summary summary, Run& run, Manifest& manifest) {
  for (const std::string& note : summary.notes) run.session().note(note);
  for (const std::string& warning : summary.warnings) run.session().warn(warning);
  for (const std::string& warning : summary.of_all_layers.warnings()) run.session().warn(warning);
  record_rounds(manifest.options, summary.of_all_layers.most_rounds);
  manifest.requested.insert(manifest.requested.end(), summary.requested.begin(),
                            summary.requested.end());
  manifest.realised = std::move(summary.realised);
  manifest.adjustments = std::move(summary.adjustments);
  manifest.chosen = std::move(summary.chosen);
  manifest.costs = run.costs();
}

}  // namespace lfrgen
