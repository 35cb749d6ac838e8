#include <set>

#include "core/formats/text/fields.hpp"
#include "core/options/bindings.hpp"
#include "core/options/numbers.hpp"
#include "pipeline/commands/evaluation/evaluation.hpp"
#include "pipeline/commands/scoring/score_options.hpp"

namespace lfrgen {
namespace {

using namespace rows;

// Names are also folders, which some file systems do not tell apart by case.
std::vector<ClusteringMethod> methods_in(const Setting& setting) {
  std::vector<ClusteringMethod> methods;
  std::set<std::string> names;
  for (const std::string& text : setting.all_texts) {
    const Setting own{setting.spelling, text, setting.where};
    if (!names.insert(lower_case(methods.emplace_back(own).name)).second)
      own.reject("has the name of another method. Give each its own");
  }
  return methods;
}

double seconds_in(const Setting& setting) {
  std::string_view text = trimmed(setting.text);
  const double unit = text.ends_with('h') ? 3600 : (text.ends_with('m') ? 60 : 1);
  if (unit > 1 || text.ends_with('s')) text.remove_suffix(1);
  const std::optional<double> value = parse_real(trimmed(text));
  if (!value || !(*value > 0 && *value * unit < 1e9))
    setting.reject("is not a time above 0, such as 90, 0.5s, 10m or 2h");
  return *value * unit;
}

OptionRows evaluation_rows() {
  using Own = EvaluationOptions;
  return {
      {"Input", "sweep", text(&Own::sweep, "PATH"), "the folder of a sweep, or of one benchmark"},
      {"Method", "method", bound(&Own::methods, "NAME=COMMAND", methods_in, kNotFromField),
       "a program that clusters {graph} into {output}, or else prints the clusters; repeat it for "
       "each. It runs without a shell, and may also take {seed}, {nodes}, {communities} and "
       "{folder}",
       kRepeats},
      {"Method", "time-limit", bound(&Own::time_limit, "TIME", seconds_in),
       "of each run, in seconds or as 10m or 2h (default: none)"},
      {"Method", "retry", flag(&Own::retries), "make the runs again that have no scores"},
      {"Resources", "jobs", whole(&Own::jobs, "N", 1, 256),
       "runs at a time; several disturb each other's times (1)"},
      {"Output", "output", text(&Own::table, "FILE"),
       "the table of scores, which is continued if it is there (default: SWEEP/scores.csv)"},
      {"Output", "force", flag(&Own::force), "make all runs of these methods again"}};
}

void complete_evaluation(Arguments& arguments) {
  const auto& own = arguments.get<EvaluationOptions>();
  arguments.required(own.sweep, "name a folder that lfrgen generate wrote");
  arguments.required(own.methods, "give one as 'NAME=COMMAND {graph} {output}'");
}

const OptionGroup kEvaluationOptions{evaluation_rows, complete_evaluation};

OptionGroups evaluate_groups() {
  return {&kEvaluationOptions, &kFoundLayoutOptions, &kScoreOptions,
          &kResourceOptions,   &kJsonOptions,        &kQuietOptions};
}

Result run_evaluate(Job& job, Session& session) { return evaluate_methods(job.arguments, session); }

}  // namespace

extern const Command kEvaluate{
    .name = "evaluate",
    .usage = "SWEEP --method 'NAME=COMMAND {graph} {output}' [options]",
    .positional = "sweep",
    .summary = "Run clustering programs on a sweep, and score them",
    .examples =
        "lfrgen evaluate study --method 'infomap=infomap {graph} {output} --two-level'\n"
        "lfrgen evaluate study --method 'mine=python3 mine.py {graph}' --time-limit 10m --jobs 4",
    .groups = evaluate_groups,
    .run = run_evaluate};

}  // namespace lfrgen
