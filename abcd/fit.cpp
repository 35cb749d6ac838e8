#include "abcd/fit.hpp"

#include <cmath>

#include "abcd/abcd.hpp"

namespace lfrgen {
namespace {

constexpr int kLastStep = 24;

/// The first third of the steps widens the sizes, and the others also give up hubs and outliers.
AbcdLaws relaxed(AbcdLaws laws, int step) {
  Planting& model = laws.planting;
  for (int i = 0; i < step; ++i) {
    model.sizes.min = std::max(1U, model.smallest_community() * 7 / 8);
    model.sizes.max = static_cast<Node>(
        std::min<Count>(laws.members(), Count{model.largest_community()} * 9 / 8 + 1));
    if (i < kLastStep / 3) continue;
    model.degrees.max = std::max(model.degrees.lowest_max() + 1, model.degrees.largest() * 3 / 4);
    model.outliers = model.outliers * 3 / 4;
  }
  return laws;
}

/// Nothing if the laws have no draw.
std::optional<double> noise_for(AbcdLaws laws, Seed seed, const Progress& progress) {
  DegreeSequence typical;
  if (!is_accepted([&] { typical = resolve(laws, Advice::kNone); })) return std::nullopt;
  const auto step = [&](const std::string& /*name*/, FunctionRef<void(const Progress&)> body) {
    body(progress);
  };
  try {
    return Abcd(laws, typical).plan(seed, 0, step).split.noise;
  } catch (const BadDraw&) {
    return std::nullopt;
  }
}

}  // namespace

AbcdLaws runnable_near(AbcdLaws measured, Seed seed, const Progress& progress,
                       FunctionRef<bool(const Model&)> runs) {
  measured.planting.degrees.reach_mean();
  for (int step = 0; step <= kLastStep; ++step) {
    AbcdLaws laws = relaxed(measured, step);
    laws.options.noise = noise_for(laws, seed, progress);
    DegreeSequence typical;
    if (laws.options.noise && is_accepted([&] { typical = resolve(laws, Advice::kNone); }) &&
        runs(Abcd(laws, typical)))
      return laws;
  }
  refuse("no ABCD benchmark near the measured parameters could be made. Try --model lfr");
}

Figures options_of(const AbcdLaws& laws) {
  const Planting& model = laws.planting;
  Figures options{{"model", "abcd"}};
  options.insert(options.end(),
                 {{"nodes", model.nodes()},
                  {"average-degree", model.degrees.average.value()},
                  {"max-degree", model.degrees.largest()},
                  {"degree-exponent", model.degrees.exponent},
                  {"noise", laws.options.noise ? *laws.options.noise : Figure::Value()},
                  {"min-community", model.smallest_community()},
                  {"max-community", model.largest_community()},
                  {"community-exponent", model.sizes.exponent}});
  options.push_back({"outliers", model.outliers});
  if (!laws.options.overlaps()) return options;
  options.push_back({"mean-memberships", laws.options.mean_memberships});
  options.push_back({"degree-correlation", laws.options.degree_correlation});
  return options;
}

}  // namespace lfrgen
