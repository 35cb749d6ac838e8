#include "tests/lfr/random_sets.hpp"

#include <cmath>
#include <cstdlib>

#include "core/support/random.hpp"

namespace lfrgen::test {

Options random_parameters(std::uint64_t index) {
  Random random{Seed(index)};
  const auto between = [&](double low, double high) {
    return static_cast<int>(std::round(low * std::pow(high / low, random.unit())));
  };
  const auto often = [&](double probability) { return random.unit() < probability; };
  const int nodes = between(12, 2500);
  const int typical = between(1, std::min(40, nodes / 3));
  const int max_degree = std::min(nodes - 1, between(typical, 8 * typical));
  const double mixing = often(0.12) ? random.below(2U) : random.below(101U) / 100.0;
  Options options{{"nodes", nodes},
                  {"mixing", mixing},
                  {"seed", index},
                  {"threads", 1},
                  {"degree-exponent", 1 + random.below(21U) / 10.0},
                  {"community-exponent", random.below(26U) / 10.0}};
  options.set(often(0.5) ? "average-degree" : "min-degree", typical);
  if (often(0.85)) options.set("max-degree", max_degree);
  // Often the largest community is only just large enough for the largest degree.
  const double needed = (1 - mixing) * max_degree + 2;
  const int largest =
      often(0.3) ? static_cast<int>(needed) : between(0.9 * needed, 8 * needed + typical);
  if (often(0.85)) options.set("max-community", largest);
  if (often(0.85)) options.set("min-community", between(1, largest));
  if (often(0.3))
    options.set("overlapping-nodes", between(1, nodes)).set("memberships", between(2, 8));
  if (often(0.1)) options.set("mixing-rule", often(0.5) ? "at-most" : "at-least");
  if (often(0.1)) options.set("start", "configuration-model");
  if (often(0.5)) options.set("rounds", 4);
  return options;
}

Options random_variant(std::uint64_t index) {
  Options options = random_parameters(index);
  Random random(Seed(index).split(1));
  const auto often = [&](double probability) { return random.unit() < probability; };
  double mixing = 0;
  for (const auto& [name, value] : options.values())
    mixing = name == "mixing" ? std::stod(value.text) : mixing;
  const std::uint64_t kind = index % 4;
  if (kind == 0) options.set("directed", true).set("out-degrees", often(0.3) ? "like-in" : "even");
  if (kind == 1)
    options.set("macro-mixing", std::round(100 * mixing * random.below(11U) / 10) / 100);
  if (kind == 2 || (kind == 1 && often(0.15))) options.set("clustering", random.below(70U) / 100.0);
  if (kind == 3 || often(0.2)) {
    options.set("weight-mixing",
                often(0.4) ? mixing : std::round(100 * mixing * (0.5 + random.unit() / 2)) / 100);
    if (often(0.5)) options.set("strength-exponent", 0.5 + random.below(16U) / 10.0);
  }
  return options;
}

std::uint64_t setting(const char* name, std::uint64_t otherwise) {
  const char* const text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : otherwise;
}

std::string spelled(const Options& options) {
  std::string text;
  for (const auto& [name, value] : options.values()) text += " --" + name + " " + value.text;
  return text;
}

}  // namespace lfrgen::test
