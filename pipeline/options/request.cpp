#include "pipeline/options/request.hpp"

#include <cmath>
#include <random>

#include "pipeline/run/session.hpp"

namespace lfrgen {
namespace {

std::optional<Node> node_count(const Settings& settings, std::string_view name, Count low) {
  const auto value = settings.count(name, low, kMaxNodes);
  if (!value) return std::nullopt;
  return static_cast<Node>(*value);
}

double exponent(const Settings& settings, std::string_view name, double otherwise) {
  return std::abs(settings.real(name, -20, 20).value_or(otherwise));
}

std::optional<FileType> type_named(const Settings& settings, std::string_view option) {
  if (!settings.has(option)) return std::nullopt;
  if (const auto type = FileType::named(settings.text(option).value_or(""))) return type;
  settings.reject(option,
                  fmt::format("is not a format. Use {}, followed by .gz or .zst for compression",
                              format_names()));
}

}  // namespace

DegreeParameters degree_model_of(const Settings& settings) {
  DegreeParameters model;
  model.given = settings.list("degrees");
  if (model.given) {
    model.nodes = model.given->sorted.size();
    if (node_count(settings, "nodes", 1).value_or(model.nodes) != model.nodes) {
      settings.reject(
          "nodes",
          fmt::format("contradicts --degrees, which has {} values. Leave it out", model.nodes));
    }
    return model;
  }
  model.nodes = node_count(settings, "nodes", 2).value_or(0);
  model.average = settings.real("average-degree", 1, static_cast<double>(kMaxNodes));
  model.min = node_count(settings, "min-degree", 1);
  model.max = node_count(settings, "max-degree", 1);
  model.exponent = exponent(settings, "degree-exponent", model.exponent);
  settings.required("nodes", "give the number of nodes, or --degrees FILE");
  if (!model.min) settings.required("average-degree", "give it or --min-degree, or --degrees FILE");
  return model;
}

LfrParameters lfr_model_of(const Settings& settings) {
  LfrParameters model;
  model.mixing = {settings.real("mixing", 0, 1).value_or(0),
                  settings.choice<MixingRule>("mixing-rule")};
  model.given_sizes = settings.list("community-sizes");
  model.min_community = node_count(settings, "min-community", 1);
  model.max_community = node_count(settings, "max-community", 1);
  model.community_exponent = exponent(settings, "community-exponent", model.community_exponent);
  model.overlapping_nodes = node_count(settings, "overlapping-nodes", 0).value_or(0);
  model.memberships = std::max(
      2U, node_count(settings, "memberships", model.overlapping_nodes > 0 ? 2 : 0).value_or(2));
  model.degrees = degree_model_of(settings);
  settings.required("mixing", "give the share of edges between communities, from 0 to 1");
  return model;
}

Method method_of(const Settings& settings) {
  Method method;
  method.start = settings.choice<Start>("start");
  method.algorithm = kRandomizers[settings.choice<std::size_t>("algorithm")];
  method.trades = settings.choice<Trades>("trades");
  method.rounds =
      static_cast<std::uint32_t>(settings.count("rounds", 0, 1'000'000).value_or(method.rounds));
  if (!settings.has("trades") || method.algorithm->supports(method.trades)) return method;
  settings.reject(
      "trades",
      fmt::format(
          "does not go with --algorithm {}. em-pgcb and em-gcb support balanced and global; em-cb "
          "and im-cb "
          "support balanced, global and uniform; em-es and im-es switch edges and take no --trades",
          method.algorithm->name));
}

ReadOptions read_options_of(const Settings& settings) {
  ReadOptions options;
  if (const auto type = type_named(settings, "input-format")) options.format = type->format;
  options.header = settings.choice<Choice>("header");
  options.names = settings.choice<Choice>("ids");
  options.strict = settings.flag("strict");
  return options;
}

Count seed_of(const Settings& settings, Session& session) {
  if (const auto seed = settings.count("seed", 0, ~Count{0})) return *seed;
  std::random_device device;
  const Count seed = (Count{device()} << 32 | device()) % kSeedRange;
  session.note(fmt::format("using --seed {}", seed));
  return seed;
}

FileType file_type_of(const Settings& settings, std::string_view path) {
  return FileType::of(path, type_named(settings, "format"));
}

}  // namespace lfrgen
