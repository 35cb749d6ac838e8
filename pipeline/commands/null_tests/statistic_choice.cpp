#include "pipeline/commands/null_tests/statistic_choice.hpp"

#include "core/options/bindings.hpp"
#include "model/options/input.hpp"

namespace lfrgen {
namespace {

using namespace rows;

std::string names_that(FunctionRef<bool(const Statistic&)> test) {
  std::vector<std::string_view> names;
  for (const Statistic* statistic : all_statistics()) {
    if (test(*statistic)) names.push_back(statistic->name);
  }
  return listed(names, "or");
}

std::string all_names() {
  return names_that([](const Statistic&) { return true; });
}

const Statistic* statistic_named(const std::string& name, const Setting& setting) {
  for (const Statistic* statistic : all_statistics()) {
    if (statistic->name == name) return statistic;
  }
  refuse("{}{} has the unknown statistic {}. Use {}", setting.where, setting.spelling,
         excerpt(name), all_names());
}

Statistics statistics_in(const Setting& setting) {
  Statistics named;
  for (const std::string& given : setting.all_texts) {
    for (const std::string& name : names_in(given)) {
      const Statistic* const statistic = statistic_named(name, setting);
      if (std::count(named.begin(), named.end(), statistic) == 0) named.push_back(statistic);
    }
  }
  if (named.empty()) setting.reject("names no statistic. Use " + all_names());
  return named;
}

Figure::Value names_of(const Statistics& statistics) {
  std::vector<std::string_view> names;
  for (const Statistic* statistic : statistics) names.push_back(statistic->name);
  return names.empty() ? Figure::Value() : listed(names);
}

OptionRows statistic_rows() {
  return {{"Statistics", "statistic",
           bound(&StatisticChoice::named, "LIST", statistics_in, names_of),
           fmt::format("some of {}, parted by commas (default: those that suit the graph)",
                       all_names()),
           kRepeats}};
}

std::string why_not_for(GraphKind kind, const Statistic& statistic) {
  const std::string others = names_that([&](const Statistic& each) { return each.is_for(kind); });
  const std::string_view fix = has_arcs(kind)                       ? ""
                               : statistic.is(Statistic::kDirected) ? "Add --directed, or "
                                                                    : "Add --bipartite, or ";
  return fmt::format("is not for {} graphs. {}{} {}", name_of(kind), fix,
                     fix.empty() ? "Use" : "use", others);
}

/// Empty if the options allow it.
std::string why_not(const Statistic& statistic, const Arguments& arguments) {
  if (!statistic.is_for(kind_of(arguments))) return why_not_for(kind_of(arguments), statistic);
  if (statistic.is(Statistic::kNeedsCommunities) && !arguments.uses("communities"))
    return "needs communities. Name them with --communities";
  if (statistic.is(Statistic::kNeedsWeights) && !arguments.get<WeightInput>().keeps())
    return "needs weights in the null models. Add --weights shuffle, strengths or anneal";
  return "";
}

void complete_statistics(Arguments& arguments) {
  for (const Statistic* statistic : arguments.get<StatisticChoice>().named) {
    if (const std::string problem = why_not(*statistic, arguments); !problem.empty())
      refuse("{}the statistic {} {}", arguments.settings().find("statistic")->where,
             statistic->name, problem);
  }
}

}  // namespace

const OptionGroup kStatisticOptions{statistic_rows, complete_statistics};

Statistics statistics_for(const Arguments& arguments, const Graph& graph) {
  const auto takes_weights = [&](const Statistic* statistic) {
    return !statistic->is(Statistic::kRefusesNegativeWeights) || !graph.weight_range.has_negative;
  };
  Statistics chosen = arguments.get<StatisticChoice>().named;
  if (const auto bad = std::find_if_not(chosen.begin(), chosen.end(), takes_weights);
      bad != chosen.end())
    refuse(
        "the statistic {} is not defined for negative weights, and the graph has some. Remove "
        "them, or give Python's lfrgen.significance a function of your own",
        (*bad)->name);
  if (!chosen.empty()) return chosen;
  for (const Statistic* statistic : all_statistics()) {
    if (!statistic->is(Statistic::kOnRequest) && why_not(*statistic, arguments).empty() &&
        takes_weights(statistic))
      chosen.push_back(statistic);
  }
  return chosen;
}

}  // namespace lfrgen
