#include "pipeline/commands/scoring/score_options.hpp"

#include "core/options/bindings.hpp"

namespace lfrgen {
namespace {

using namespace rows;

std::string pick_names() { return listed(kScoreNames) + ", modularity, disconnected or all"; }

ScorePicks picks_in(const Setting& setting) {
  const std::vector<std::string> names = names_in(setting.text);
  if (names.empty()) setting.reject("names no score. Use " + pick_names());
  ScorePicks picks;
  for (const std::string& name : names) {
    if (const auto* const found = std::find(kScoreNames.begin(), kScoreNames.end(), name);
        found != kScoreNames.end()) {
      picks.scores.add(static_cast<Score>(found - kScoreNames.begin()));
    } else if (name == "all" || name == "modularity" || name == "disconnected") {
      (name == "all"          ? picks.all
       : name == "modularity" ? picks.modularity
                              : picks.disconnected) = true;
    } else {
      setting.reject(fmt::format("has the unknown score {}. Use {}", excerpt(name), pick_names()));
    }
  }
  return picks;
}

OptionRows score_rows() {
  using enum Unassigned;
  return {{"Scores", "scores", bound(&ScoreChoice::picks, "LIST", picks_in, kNotFromField),
           fmt::format("some of {}, parted by commas", pick_names())},
          {"Scores", "unassigned",
           choice(&ScoreChoice::unassigned, {{"singletons", kSingletons},
                                             {"together", kTogether},
                                             {"drop", kDrop},
                                             {"keep", kKeep}}),
           "nodes in no community each get their own, get one together, are left out of both "
           "clusterings, or stay in none as in a cover (singletons)"}};
}

OptionRows found_layout_rows() {
  return {
      {"Input", "input-community-format",
       choice(of_found(&CommunityInput::layout), community_layouts()),
       "whether the found clustering has a line for each node, or for each cluster's members "
       "(default: from content and name)"},
      {"Input", "community-columns",
       bound(of_found(&CommunityInput::columns), kCommunityColumnOption.roles, community_columns_in,
             kNotFromField),
       "its columns of nodes and of clusters, by heading or by number from 1 (default: from the "
       "headings, else the first and all others)"},
      {"Input", "no-community", text(of_found(&CommunityInput::no_community), "LABEL|none"),
       "its label of nodes that are in no cluster (default: NA, NaN and -1 among numbers)"}};
}

void complete_found_layout(Arguments& arguments) {
  std::optional<std::string>& label = arguments.get<FoundInput>().no_community;
  if (!label) label = kUsualLabels;
}

}  // namespace

const OptionGroup kScoreOptions{score_rows};
const OptionGroup kFoundLayoutOptions{found_layout_rows, complete_found_layout};

}  // namespace lfrgen
