#include <cmath>

#include "analysis/power_law_fit.hpp"
#include "analysis/statistics.hpp"
#include "core/options/bindings.hpp"
#include "pipeline/commands/benchmarks/given_inputs.hpp"
#include "pipeline/commands/benchmarks/trial.hpp"
#include "pipeline/commands/steps/input.hpp"
#include "pipeline/options/record.hpp"

namespace lfrgen {
namespace {

double rounded(double value, double steps) { return std::round(value * steps) / steps; }

SortedValues positive(std::span<const std::uint32_t> values) {
  std::vector<ValueGroup> groups = SortedValues::of(values).groups();
  if (!groups.empty() && groups.back().value == 0) groups.pop_back();
  return SortedValues(groups);
}

struct FitChoice {
  bool is_abcd = false;
};

OptionRows fit_rows() {
  return {{"Input", "model", rows::choice(&FitChoice::is_abcd, {{"lfr", false}, {"abcd", true}}),
           "the family of benchmarks (lfr)"}};
}

void complete_fit(Arguments& arguments) {
  if (arguments.get<FitChoice>().is_abcd) arguments.check_apart("model", "directed");
}

const OptionGroup kFitOptions{fit_rows, complete_fit};

/// Sums over pairs of numbers.
class Pairs {
 public:
  void add(double x, double y) {
    sums_ = {sums_.n + 1,      sums_.x + x,      sums_.y + y,
             sums_.xx + x * x, sums_.yy + y * y, sums_.xy + x * y};
  }
  double mean_of_y() const { return sums_.y / sums_.n; }
  /// Pearson's, or 0 if either number is always the same.
  double correlation() const {
    const auto [n, x, y, xx, yy, xy] = sums_;
    const double spread = (n * xx - x * x) * (n * yy - y * y);
    return spread > 0 ? std::clamp((n * xy - x * y) / std::sqrt(spread), -1.0, 1.0) : 0;
  }

 private:
  struct {
    double n, x, y, xx, yy, xy;
  } sums_{};
};

/// A network in the terms of a benchmark, which has no nodes without edges.
class Measured {
 public:
  explicit Measured(GraphWithCommunities network) {
    const Graph& graph = network.graph;
    const Communities& communities = network.communities;
    const bool is_directed = has_arcs(graph.kind);
    degrees_ = positive(is_directed ? graph.in_degrees : graph.degrees);
    count_members(graph, communities);
    if (sizes_.size() == 0) refuse("no node that has an edge is in any of the --communities");
    degree_law_ = PowerLawFit::of(degrees_, true);
    size_law_ = PowerLawFit::of(sizes_, false);
    mixing_ = community_quality(*graph.edges, graph.degrees, communities.memberships,
                                communities.count, graph.in_degrees)
                  .value()
                  .mixing;
    if (is_directed) model_.degrees.out_degrees = OutDegreeRule::kEven;
  }

  /// With a few digits, and the exponents and the mean as far as the options take them.
  Planting parameters() const {
    Planting model = model_;
    model.degrees.average = std::max(1.0, mean_degree());
    model.degrees.max = degrees_.max();
    if (degree_law_) model.degrees.exponent = std::max(0.0, rounded(degree_law_->exponent, 1e3));
    model.mixing.mu = rounded(mixing_, 1e4);
    model.sizes.min = sizes_.min();
    model.sizes.max = sizes_.max();
    if (size_law_) model.sizes.exponent = std::max(0.0, rounded(size_law_->exponent, 1e3));
    return model;
  }

  AbcdLaws abcd_parameters() const {
    AbcdLaws laws{parameters(), {}};
    laws.planting.overlap = {};
    laws.planting.outliers = homeless_;
    laws.options.mean_memberships = std::min(100.0, rounded(memberships_.mean_of_y(), 1e3));
    laws.options.degree_correlation = rounded(memberships_.correlation(), 1e3);
    return laws;
  }

  /// `options` with the measured values that those limits have cut.
  Figures uncut(Figures options) const {
    for (auto& [name, value] : options) {
      if (name == "average-degree") value = mean_degree();
      if (name == "degree-exponent" && degree_law_) value = rounded(degree_law_->exponent, 1e3);
      if (name == "community-exponent" && size_law_) value = rounded(size_law_->exponent, 1e3);
    }
    return options;
  }

  Figures figures() const {
    Figures figures{{"nodes", model_.nodes()},
                    {"isolated_nodes", isolated_},
                    {"unassigned_nodes", homeless_},
                    {"communities", sizes_.size()},
                    {"mixing", mixing_}};
    add_law("degree", degrees_, degree_law_, figures);
    add_law("community", sizes_, size_law_, figures);
    return figures;
  }

  std::string comments(bool has_outliers) const {
    std::string text =
        fmt::format("# Fitted to {} nodes in {} communities.\n", model_.nodes(), sizes_.size());
    if (isolated_ > 0)
      text += fmt::format("# {} more nodes have no edge, and are left out.\n", isolated_);
    if (homeless_ > 0 && !has_outliers)
      text += fmt::format(
          "# {} nodes are in no community. Their edges count as external, and LFR gives them "
          "one.\n",
          homeless_);
    return text + describe(model_.is_directed() ? "In-degrees" : "Degrees", degrees_, degree_law_) +
           describe("Community sizes", sizes_, size_law_);
  }

 private:
  double mean_degree() const {
    return rounded(static_cast<double>(degrees_.sum()) / model_.nodes(), 1e4);
  }

  void count_members(const Graph& graph, const Communities& communities) {
    Buffer<Node> sizes(communities.count, 0);
    Count overlaps = 0;
    for (Node node = 0; node < graph.nodes(); ++node) {
      if (graph.degrees[node] == 0 && (graph.in_degrees.empty() || graph.in_degrees[node] == 0)) {
        ++isolated_;
        continue;
      }
      const std::span<const Community> own = communities.memberships.of(node);
      for (const Community community : own) ++sizes[community];
      homeless_ += own.empty() ? 1 : 0;
      if (!own.empty()) memberships_.add(graph.degrees[node], static_cast<double>(own.size()));
      model_.overlap.nodes += own.size() > 1 ? 1 : 0;
      overlaps += own.size() > 1 ? own.size() : 0;
    }
    model_.degrees.nodes = graph.nodes() - isolated_;
    if (const Count overlapping = model_.overlap.nodes)
      model_.overlap.memberships = static_cast<Node>((overlaps + overlapping / 2) / overlapping);
    sizes_ = positive(sizes);
  }

  static void add_law(const std::string& name, const SortedValues& values,
                      std::optional<PowerLawFit> law, Figures& figures) {
    const auto of = [&](double PowerLawFit::*member) {
      return law ? *law.*member : Figure::Value();
    };
    figures.insert(figures.end(), {{"min_" + name, values.min()},
                                   {"max_" + name, values.max()},
                                   {name + "_exponent", of(&PowerLawFit::exponent)},
                                   {name + "_exponent_error", of(&PowerLawFit::standard_error)},
                                   {name + "_ks_distance", of(&PowerLawFit::distance)}});
  }

  static std::string describe(std::string_view what, const SortedValues& values,
                              std::optional<PowerLawFit> law) {
    if (!law)
      return fmt::format("# {} are all {}, so their exponent is the default.\n", what,
                         values.min());
    return fmt::format(
        "# {} from {} to {}: exponent {:.3f} +- {:.3f} by discrete maximum likelihood.\n"
        "#   The Kolmogorov-Smirnov distance is {:.4f}, and chance explains {:.4f}: {}.\n",
        what, values.min(), values.max(), law->exponent, law->standard_error, law->distance,
        law->chance_distance,
        law->distance <= law->chance_distance ? "a power law is not ruled out"
        : law->distance <= 0.05               ? "near a power law, but not one"
                                              : "a poor fit");
  }

  Planting model_;
  SortedValues degrees_;
  SortedValues sizes_;
  std::optional<PowerLawFit> degree_law_;
  std::optional<PowerLawFit> size_law_;
  /// Each member's degree, and its number of communities.
  Pairs memberships_;
  double mixing_ = 0;
  Node isolated_ = 0;
  Node homeless_ = 0;
};

Figures options_of(const Planting& model) {
  Figures options{{"nodes", model.nodes()},
                  {"average-degree", model.degrees.average.value()},
                  {"max-degree", model.degrees.largest()},
                  {"degree-exponent", model.degrees.exponent},
                  {"mixing", model.mixing.mu},
                  {"min-community", model.smallest_community()},
                  {"max-community", model.largest_community()},
                  {"community-exponent", model.sizes.exponent},
                  {"overlapping-nodes", model.overlap.nodes}};
  if (model.overlap.nodes > 0) options.push_back({"memberships", model.overlap.memberships});
  if (model.is_directed()) options.push_back({"directed", "true"});
  return options;
}

OptionGroups groups() {
  return {&kFitOptions,      &kGraphOptions,          &kDirectedOptions,
          &kParsingOptions,  &kCommunityInputOptions, &kCommunityLayoutOptions,
          &kResourceOptions, &kJsonOptions,           &kQuietOptions};
}

/// The manifest's options are those of a benchmark, and its adjustments the measured values that
/// they depart from.
Result run_fit(Job& job, Session& session) {
  const Arguments& arguments = job.arguments;
  const Input& graph = required_graph(arguments);
  if (arguments.required(arguments.get<CommunityInput>().source, "name the graph's communities")
              ->path == "-" &&
      graph.path == "-")
    arguments.reject(arguments.get<GraphInput>().graph, kOneStandardInput);
  Run run(session, resources_of(arguments));
  GraphWithCommunities network = read_with_communities(job, run);
  Manifest manifest{.command = arguments.table().command, .hashes = arguments.inputs().hashes};
  std::optional<Measured> measured;
  run.perform("measure", 0, 0, 0, [&](Context) { measured.emplace(std::move(network)); });
  const bool is_abcd = arguments.get<FitChoice>().is_abcd;
  manifest.config = measured.value().comments(is_abcd);
  Figures wanted;
  if (is_abcd) {
    const AbcdLaws laws = measured->abcd_parameters();
    const AbcdLaws tried = tried_near(laws, run);
    wanted = options_of(laws);
    manifest.options = options_of(tried);
    manifest.config += remark_on_noise(tried, laws.planting.mixing.mu);
  } else {
    wanted = options_of(measured->parameters());
    manifest.options = options_of(tried_near(measured->parameters(), run));
  }
  manifest.options.push_back({"seed", kTrialSeed});
  manifest.realised = measured->figures();
  for (const auto& [name, value] : measured->uncut(std::move(wanted))) {
    const Figure::Value chosen = value_of(manifest.options, name);
    if (chosen == value || chosen == Figure::Value() || value == Figure::Value()) continue;
    manifest.adjustments.push_back({name, value});
    manifest.config += fmt::format("# Adjusted to be feasible: {} was {}.\n", name, to_text(value));
  }
  manifest.config += config_text(manifest.options);
  return {to_json(manifest), manifest.config};
}

}  // namespace

extern const Command kFit{
    .name = "fit",
    .usage = "GRAPH --communities FILE|ATTRIBUTE [--json]",
    .positional = "input",
    .summary = "Print a config for an LFR or ABCD benchmark like a graph and its communities",
    .examples =
        "lfrgen fit network.txt --communities clusters.txt > network.ini\n"
        "lfrgen fit network.txt --communities clusters.txt --model abcd > abcd.ini\n"
        "lfrgen fit karate.graphml --communities club --json",
    .groups = groups,
    .run = run_fit};

}  // namespace lfrgen
