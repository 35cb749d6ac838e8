#include "core/options/bindings.hpp"
#include "pipeline/commands/scoring/score_options.hpp"
#include "pipeline/commands/scoring/scoring.hpp"
#include "pipeline/commands/steps/tables.hpp"

namespace lfrgen {
namespace {

using namespace rows;

constexpr ColumnOption kTruthColumnOption{"--truth-columns", kCommunityColumnOption.roles};

OptionRows compared_rows() {
  return {{"Input", "truth", input_file(&CommunityInput::source, "PATH"),
           "a community file, a benchmark's folder, or an attribute of the graph's nodes"},
          {"Input", "found", input_file(of_found(&CommunityInput::source), "FILE|ATTRIBUTE"),
           "the clustering to be scored; - is standard input"},
          {"Input", "graph", input_file(&GraphInput::graph, "GRAPH"),
           "the graph, for both modularities and the disconnected clusters (default: that of a "
           "benchmark)"}};
}

OptionRows truth_layout_rows() {
  return {{"Input", "truth-format", choice(&CommunityInput::layout, community_layouts()),
           "as --input-community-format, for the truth"},
          {"Input", "truth-columns",
           bound(&CommunityInput::columns, kTruthColumnOption.roles, community_columns_in,
                 kNotFromField),
           "as --community-columns, for the truth"},
          {"Input", "truth-no-community", text(&CommunityInput::no_community, "LABEL|none"),
           "as --no-community, for the truth"}};
}

void complete_truth_layout(Arguments& arguments) {
  auto& truth = arguments.get<CommunityInput>();
  truth.hints = {.option = kTruthColumnOption, .layout_option = "--truth-format"};
  if (!truth.no_community) truth.no_community = kUsualLabels;
}

const OptionGroup kComparedOptions{compared_rows};
const OptionGroup kTruthLayoutOptions{truth_layout_rows, complete_truth_layout};

OptionGroups score_groups() {
  return {&kComparedOptions,   &kFoundLayoutOptions, &kTruthLayoutOptions, &kDirectedOptions,
          &kKeptWeightOptions, &kParsingOptions,     &kScoreOptions,       &kResourceOptions,
          &kJsonOptions,       &kQuietOptions};
}

Result run_score(Job& job, Session& session) {
  const Figures figures = score_figures(job, session, IfUndefined::kRefuse);
  return {to_json(figures), stats_table(figures)};
}

}  // namespace

extern const Command kScore{
    .name = "score",
    .usage = "TRUTH FOUND [--graph GRAPH] [--scores LIST] [--json]",
    .positional = "truth found",
    .summary = "Score a clustering against the truth",
    .examples =
        "lfrgen score lfr found.txt\n"
        "lfrgen score truth.txt found.clu --graph network.txt --json\n"
        "lfrgen score lfr/communities.txt found.txt --scores ami,onmi --unassigned drop",
    .groups = score_groups,
    .run = run_score};

}  // namespace lfrgen
