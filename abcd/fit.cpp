#include "abcd/fit.hpp"

#include <cmath>

#include "abcd/abcd.hpp"

namespace lfrgen {
namespace {

constexpr double kToleratedMixing = 0.02;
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

/// With the noise that comes nearest to their mixing, and the mixing of that noise. Nothing if the
/// laws have no draw.
std::optional<AbcdLaws> with_noise(AbcdLaws laws, Seed seed, const Progress& progress) {
  DegreeSequence typical;
  if (!is_accepted([&] { typical = resolve(laws, Advice::kNone); })) return std::nullopt;
  const auto step = [&](const std::string& /*name*/, FunctionRef<void(const Progress&)> body) {
    body(progress);
  };
  try {
    const Abcd::Plan plan = Abcd(laws, typical).plan(seed, 0, step);
    laws.options.noise = plan.split.noise;
    laws.planting.mixing.mu = plan.expected_mixing.value();
    return laws;
  } catch (const BadDraw&) {
    return std::nullopt;
  }
}

}  // namespace

AbcdLaws runnable_near(AbcdLaws measured, Seed seed, const Progress& progress,
                       FunctionRef<bool(const Model&)> runs) {
  measured.planting.degrees.reach_mean();
  const auto works = [&](AbcdLaws laws) {
    DegreeSequence typical;
    return is_accepted([&] { typical = resolve(laws, Advice::kNone); }) &&
           runs(Abcd(laws, typical));
  };
  std::vector<AbcdLaws> off_target;
  for (int step = 0; step <= kLastStep; ++step) {
    const std::optional<AbcdLaws> laws = with_noise(relaxed(measured, step), seed, progress);
    if (!laws) continue;
    if (std::abs(laws->planting.mixing.mu - measured.planting.mixing.mu) > kToleratedMixing) {
      off_target.push_back(*laws);
    } else if (works(*laws)) {
      return *laws;
    }
  }
  if (const auto laws = std::find_if(off_target.begin(), off_target.end(), works);
      laws != off_target.end())
    return *laws;
  refuse("no ABCD benchmark near the measured parameters could be made. Try --model lfr");
}

std::string remark_on_noise(const AbcdLaws& fitted, double measured) {
  const double mixing = fitted.planting.mixing.mu;
  return fmt::format("# The measured mixing is {:.3f}, and this noise gives about {:.3f}.\n{}",
                     measured, mixing,
                     std::abs(mixing - measured) > kToleratedMixing
                         ? "#   ABCD comes no nearer with these communities. A replica keeps the "
                           "mixing: see --like.\n"
                         : "");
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
