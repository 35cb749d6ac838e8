#include "pipeline/commands/null_tests/backbone_samples.hpp"

#include "analysis/significance/comparison.hpp"
#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

constexpr Count kLeastChosenSamples = 1000;
/// So many edges in all samples take about a minute, and hours. The latter have to be asked for.
constexpr Count kManyEdges = 2'000'000'000;
constexpr Count kMostChosenEdges = 100'000'000'000;

/// A further sentence on how fewer samples could do, or nothing.
std::string fewer(const ManyTests& tests) {
  if (tests.correction == Correction::kNone) return "";
  if (tests.correction != Correction::kFdr)
    return ". With --correction fdr, fewer --samples can do if many pairs stand out";
  return fmt::format(". If many pairs stand out, fewer --samples can do, down to {}",
                     tests.least_samples());
}

}  // namespace

Count backbone_samples(const Arguments& arguments, const std::optional<Count>& given,
                       const ManyTests& tests, Count edges, Session& session) {
  const std::string what =
      fmt::format("{} pairs at the level {}", grouped(tests.tests), tests.alpha);
  const Count least = tests.least_samples();
  const std::string others = tests.correction == Correction::kFdr ? "" : fewer(tests);
  if (least > kMostBackboneSamples)
    refuse("testing {} needs more than the limit of {} null models. Raise --alpha{}", what,
           grouped(kMostBackboneSamples), others);
  if (given && *given < least)
    arguments.reject(given, fmt::format("is too few for any of {} to pass. Give at least {}{}",
                                        what, least, others));
  if (given) return *given;
  const Count samples =
      std::clamp(tests.enough_samples(), kLeastChosenSamples, kMostBackboneSamples);
  const std::string need = fmt::format("testing {} takes {} null models", what, grouped(samples));
  if (samples == kLeastChosenSamples || samples <= kManyEdges / edges) {
    session.note(need);
  } else if (samples <= kMostChosenEdges / edges) {
    session.note(need + fewer(tests));
  } else {
    refuse("{}, and so hours. Pass --samples {} to go ahead{}", need, samples, fewer(tests));
  }
  return samples;
}

}  // namespace lfrgen
