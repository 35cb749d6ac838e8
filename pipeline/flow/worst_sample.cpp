#include "pipeline/flow/worst_sample.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace lfrgen {
namespace {

/// The only figure of which less is worse.
constexpr std::string_view kCorrelation = "strength_correlation";

auto error_of(const Summary& summary) {
  const Figure::Value correlation = value_of(summary.realised, kCorrelation);
  const double* const known = std::get_if<double>(&correlation);
  return std::tuple(value_of(summary.adjustments, "guarding_cut_short"), summary.warnings.size(),
                    known != nullptr ? -*known : -1,
                    value_of(summary.realised, "max_strength_error"));
}

auto trouble_of(const Choices& choices) {
  return std::tuple(choices.cut_short, choices.fallbacks, choices.most_rounds);
}

}  // namespace

// The samples have the same degrees, so the only figures that differ are errors.
void WorstSample::add(Count index, Summary sample) {
  if (index == 0) {
    worst_ = std::move(sample);
    return;
  }
  if (error_of(sample) > error_of(worst_)) {
    worst_.notes = std::move(sample.notes);
    worst_.warnings = std::move(sample.warnings);
    worst_.adjustments = std::move(sample.adjustments);
    told_of_ = index;
  }
  if (trouble_of(sample.of_all_layers) > trouble_of(worst_.of_all_layers)) {
    worst_.chosen = std::move(sample.chosen);
    worst_.of_all_layers = sample.of_all_layers;
  }
  for (auto& [name, value] : worst_.realised) {
    const Figure::Value own = value_of(sample.realised, name);
    value = name == kCorrelation ? std::min(value, own) : std::max(value, own);
  }
}

Summary WorstSample::summary(Count samples) const {
  Summary summary = worst_;
  if (samples == 1) return summary;
  for (std::vector<std::string>* texts : {&summary.notes, &summary.warnings}) {
    for (std::string& text : *texts)
      text = fmt::format("in sample {}, the worst of {}: {}", told_of_, samples, text);
  }
  return summary;
}

}  // namespace lfrgen
