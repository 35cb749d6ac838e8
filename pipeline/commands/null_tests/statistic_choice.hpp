#pragma once

#include "analysis/significance/statistic.hpp"
#include "core/formats/reading/graph/graph_reader.hpp"
#include "core/options/arguments.hpp"

namespace lfrgen {

using Statistics = std::vector<const Statistic*>;

struct StatisticChoice {
  /// Without repeats. Empty if the user has named none.
  Statistics named;
};

/// StatisticChoice. It refuses a statistic that does not go with the other options.
extern const OptionGroup kStatisticOptions;

/// Those that the user has named, or else the usual ones that suit the graph and the options.
Statistics statistics_for(const Arguments& arguments, const Graph& graph);

}  // namespace lfrgen
