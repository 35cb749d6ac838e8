#include "tests/lfr/checker.hpp"

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "core/support/random.hpp"

namespace lfrgen::test {
namespace {

using Json = nlohmann::json;
using Fault = std::optional<std::string>;
using Sets = std::vector<std::set<std::uint32_t>>;

Fault community_fault(const Report& report, const Json& options, Sets& sets) {
  std::map<std::uint32_t, std::size_t> sizes;
  std::size_t overlapping = 0;
  for (std::size_t node = 0; node + 1 < report.membership_offsets.size(); ++node) {
    auto& own = sets.emplace_back(&report.communities[report.membership_offsets[node]],
                                  report.communities.data() + report.membership_offsets[node + 1]);
    if (own.size() != 1 && own.size() != options["memberships"])
      return "a node has the wrong number of communities";
    overlapping += own.size() > 1 ? 1 : 0;
    for (const std::uint32_t community : own) ++sizes[community];
  }
  if (sets.size() != options["nodes"] || overlapping != options["overlapping-nodes"])
    return "wrong node counts";
  for (const auto& [community, size] : sizes) {
    if (size < options.value("min-community", 1U) || size > options.value("max-community", ~0U))
      return "a size is out of bounds";
  }
  return std::nullopt;
}

Fault mixing_fault(const std::vector<double>& degrees, const std::vector<double>& outside,
                   const Json& manifest) {
  const double mu = manifest["options"]["mixing"];
  const std::string rule = manifest["options"]["mixing-rule"];
  double ends = 0;
  double external = 0;
  double off = 0;
  for (std::size_t node = 0; node < degrees.size(); ++node) {
    const double error = outside[node] - mu * degrees[node];
    if ((rule == "at-most" && error > 1e-9) || (rule == "at-least" && error < -1e-9))
      return "a node breaks the bound on mixing";
    off += std::abs(error) > (rule == "mean" ? 1 : 2) + 1e-9 ? 1 : 0;
    ends += degrees[node];
    external += outside[node];
  }
  const bool large = degrees.size() >= 1000;
  const double error = std::abs(external / ends - mu);
  if (std::abs(external / ends - manifest["realised"]["mixing"].get<double>()) > 1e-12)
    return "the manifest misstates the mixing";
  if (off > (large ? 0.01 : 0.1) * static_cast<double>(degrees.size()))
    return "too many nodes miss their mixing";
  if (off > manifest["adjustments"]["nodes_off_target"])
    return "the manifest hides nodes that miss their mixing";
  if (rule != "mean") return std::nullopt;
  if (mu == 0 || mu == 1 ? error > 0 : error > std::max(large ? 0.005 : 0.02, 2 / ends) + 1e-12)
    return "the mixing is off";
  return std::nullopt;
}

}  // namespace

Made make_benchmark(const Options& options) {
  Made made;
  made.report = generate(options, [&](std::span<const NodePair> block) {
    made.edges.insert(made.edges.end(), block.begin(), block.end());
  });
  return made;
}

Fault fault_of(const Made& made) {
  const Json manifest = Json::parse(made.report.manifest);
  const Json& options = manifest["options"];
  Sets sets;
  if (Fault fault = community_fault(made.report, options, sets)) return fault;
  std::vector<double> degrees(sets.size());
  std::vector<double> outside(sets.size());
  std::pair<std::uint64_t, std::uint64_t> previous{0, 0};
  for (const NodePair edge : made.edges) {
    if (edge.u >= edge.v || edge.v >= sets.size() || std::pair(edge.u, edge.v) <= previous)
      return "the edges are not simple and sorted";
    previous = {edge.u, edge.v};
    const bool inside = std::any_of(sets[edge.u].begin(), sets[edge.u].end(),
                                    [&](std::uint32_t c) { return sets[edge.v].contains(c); });
    for (const std::uint64_t end : {edge.u, edge.v}) {
      ++degrees[end];
      outside[end] += inside ? 0 : 1;
    }
  }
  const auto [low, high] = std::minmax_element(degrees.begin(), degrees.end());
  if (options.contains("max-degree") &&
      (*low < options.value("min-degree", 1) || *high > options["max-degree"]))
    return "a degree is out of bounds";
  const double wanted_ends =
      options.value("average-degree", 0.0) * static_cast<double>(sets.size());
  if (wanted_ends > 0 && std::abs(2 * static_cast<double>(made.edges.size()) - wanted_ends) > 2)
    return "the mean degree is off";
  return mixing_fault(degrees, outside, manifest);
}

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

std::string spelled(const Options& options) {
  std::string text;
  for (const auto& [name, value] : options.values()) text += " --" + name + " " + value.text;
  return text;
}

}  // namespace lfrgen::test
