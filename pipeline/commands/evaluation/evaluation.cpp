#include "pipeline/commands/evaluation/evaluation.hpp"

#include <filesystem>
#include <future>

#include "core/formats/files/destination.hpp"
#include "core/formats/text/fields.hpp"
#include "pipeline/commands/evaluation/method_run.hpp"
#include "pipeline/commands/evaluation/score_summary.hpp"
#include "pipeline/commands/evaluation/score_table.hpp"
#include "pipeline/commands/scoring/score_options.hpp"
#include "pipeline/commands/steps/lock.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

/// Each job scores with its part of the resources.
Scoring scoring_of(const Arguments& arguments, const Resources& resources, Count jobs) {
  Scoring scoring{{{"scores", "all"},
                   {"threads", std::max<Count>(resources.threads / jobs, 1)},
                   {"memory", resources.memory / jobs}},
                  ""};
  for (const std::string& folder : resources.scratch) scoring.options.set("scratch", folder);
  for (const Option* option : arguments.options()) {
    const Setting* const setting = arguments.settings().find(option->name);
    if (setting == nullptr ||
        (option->group != &kScoreOptions && option->group != &kFoundLayoutOptions))
      continue;
    scoring.options.set(std::string(option->name), setting->text);
    scoring.text +=
        fmt::format("{}{}={}", scoring.text.empty() ? "" : " ", option->name, setting->text);
  }
  return scoring;
}

std::string table_path(const Arguments& arguments) {
  const auto& own = arguments.get<EvaluationOptions>();
  std::error_code ignored;
  if (own.table && (Destination(*own.table).is_stream || fs::is_directory(*own.table, ignored)))
    arguments.reject(own.table, "is no file that can be read again. Name one, such as scores.csv");
  return own.table.value_or(fs::path(own.sweep.value()) / "scores.csv");
}

class Evaluation {
 public:
  Evaluation(const Arguments& arguments, Session& session)
      : arguments_(arguments),
        own_(arguments.get<EvaluationOptions>()),
        session_(session),
        launchers_(own_.jobs),
        study_(own_.sweep.value(), session),
        path_(table_path(arguments)),
        run_(session, resources_of(arguments)),
        scoring_(scoring_of(arguments, run_.resources(), own_.jobs)) {}

  Result run() {
    std::optional<FolderLock> lock;
    lock_folder(runs_folder(), "evaluation", session_, lock);
    std::vector<std::string> folders;
    for (const Study::Instance& instance : study_.instances) folders.push_back(instance.name);
    ScoreTable table(path_, own_.force, folders, arguments_.files());
    plan(table);
    session_.note(fmt::format("{} of {} runs are to be made", tasks_.size(), runs_.size()));
    try {
      work_off(table);
    } catch (...) {
      table.write();
      throw;
    }
    table.write();
    return result(table);
  }

 private:
  struct Task {
    const MethodRun* run;
    /// The row whose output only has to be scored anew, or nothing.
    Figures earlier;
  };

  std::string runs_folder() const { return fs::path(path_).replace_extension() += "-runs"; }

  void plan(ScoreTable& table) {
    for (const ClusteringMethod& method : own_.methods) {
      table.expect(method.name);
      if (const std::string_view word = method.shell_operator(); !word.empty()) {
        session_.warn(fmt::format(
            "the method {} runs without a shell, and gets {} as an argument. Without {{output}}, "
            "its standard output is the clustering",
            method.name, word));
      }
    }
    for (const Study::Instance& instance : study_.instances) {
      for (const ClusteringMethod& method : own_.methods)
        runs_.emplace_back(method, instance, runs_folder());
    }
    for (const MethodRun& run : runs_) plan(run, table.row(run.instance().name, run.method().name));
    mark_outdated(table);
    // So that no row outlives its output, and a stopped evaluation goes on without --force.
    for (const auto& [run, earlier] : tasks_) {
      if (earlier.empty()) table.erase(run->instance().name, run->method().name);
    }
    table.write();
  }

  /// Those of this job's methods are made anew, and need no warning.
  void mark_outdated(ScoreTable& table) const {
    std::map<std::string, std::string_view> ids;
    for (const Study::Instance& instance : study_.instances) ids[instance.name] = instance.id;
    Count marked = 0;
    for (Figures& row : table.rows()) {
      const auto id = ids.find(text_of(row, "folder"));
      const auto is_its = [&](const auto& method) { return method.name == text_of(row, "method"); };
      if (id == ids.end() || id->second == text_of(row, "benchmark_id") ||
          text_of(row, "status") == kOutdated || std::ranges::any_of(own_.methods, is_its))
        continue;
      for (Figure& cell : row) cell.value = cell.name == "status" ? kOutdated : cell.value;
      table.set(std::move(row));
      ++marked;
    }
    if (marked == 0) return;
    session_.warn(fmt::format(
        "{} rows of other methods are about instances that have been generated anew, and now have "
        "the status {}. Evaluate those methods again",
        marked, kOutdated));
  }

  bool has_more_time(const Figures& row) const {
    return text_of(row, "status") == kTimeout &&
           own_.time_limit > parse_decimal(text_of(row, "seconds"));
  }

  void plan(const MethodRun& run, Figures row) {
    const std::string status = text_of(row, "status");
    if (own_.force || text_of(row, "benchmark_id") != run.instance().id || status == kOutdated ||
        has_more_time(row))
      return tasks_.push_back({&run, {}});
    const bool has_new_command = text_of(row, "command") != run.method().command;
    if (has_new_command && status == kComplete) {
      refuse(
          "{} has scores of the method {} with the command {}. Give the new command another name, "
          "or pass --force to replace them",
          path_, run.method().name, excerpt(text_of(row, "command")));
    }
    const bool needs_scoring =
        status == kUnscored || (status == kComplete && text_of(row, "scoring") != scoring_.text);
    if (has_new_command || status.empty() || (own_.retries && status != kComplete) ||
        (needs_scoring && !run.has_output()))
      return tasks_.push_back({&run, {}});
    if (needs_scoring) tasks_.push_back({&run, std::move(row)});
  }

  // Each job waits for its program nearly all the time, so it takes a thread of its own.
  void work_off(ScoreTable& table) {
    Phase& phase = run_.add("evaluate");
    phase.begin(0, tasks_.size());
    Progress& progress = phase.context(0).progress;
    std::vector<std::future<void>> jobs;
    for (Launcher& launcher : launchers_) {
      jobs.push_back(std::async(std::launch::async, [&] {
        session_.guarded([&] {
          for (std::size_t i = next_task_++; i < tasks_.size(); i = next_task_++)
            perform(tasks_[i], launcher, table, progress);
        });
      }));
    }
    for (std::future<void>& job : jobs) job.wait();
    for (std::future<void>& job : jobs) job.get();
    phase.end();
  }

  void perform(const Task& task, Launcher& launcher, ScoreTable& table, Progress& progress) {
    const auto waiting = [&] {
      progress.check();
      table.write_if_due();
    };
    waiting();
    const MethodRun& run = *task.run;
    const Figures row = task.earlier.empty()
                            ? run.run(launcher, own_.time_limit, scoring_, session_, waiting)
                            : run.score_again(task.earlier, scoring_, session_);
    table.set(row);
    session_.note(fmt::format("{} on {}: {} ({} of {})", run.method().name, run.instance().name,
                              text_of(row, "status"), ++done_, tasks_.size()));
    progress.advance(1);
  }

  /// How many of this job's runs have a text in the column, and what the first says.
  std::pair<Count, std::string> runs_with(const ScoreTable& table, std::string_view column) const {
    std::pair<Count, std::string> found;
    for (const MethodRun& run : runs_) {
      const std::string text = text_of(table.row(run.instance().name, run.method().name), column);
      if (!text.empty() && found.first++ == 0)
        found.second = fmt::format("{} on {}: {}", run.method().name, run.instance().name, text);
    }
    return found;
  }

  Result result(const ScoreTable& table) const {
    if (const auto [count, first] = runs_with(table, "warning"); count > 0)
      session_.warn(
          fmt::format("{} of {} runs have a warning. The first is {}", count, runs_.size(), first));
    const auto [incomplete, first] = runs_with(table, "error");
    if (incomplete > 0) {
      session_.warn(
          fmt::format("{} of {} runs have no scores. {} says why, and --retry makes them again. "
                      "The first is {}",
                      incomplete, runs_.size(), path_, first));
    }
    session_.note("the scores are in " + path_);
    const std::optional<ScorePicks>& picks = arguments_.get<ScoreChoice>().picks;
    return {to_json(Figures{{"table", path_},
                            {"runs", runs_.size()},
                            {"made", tasks_.size()},
                            {"incomplete", incomplete}}),
            score_summary(table.rows(), study_.parameters, picks.has_value())};
  }

  const Arguments& arguments_;
  const EvaluationOptions& own_;
  Session& session_;
  /// They come first, while this process is small.
  std::vector<Launcher> launchers_;
  Study study_;
  std::string path_;
  Run run_;
  Scoring scoring_;
  std::vector<MethodRun> runs_;
  std::vector<Task> tasks_;
  std::atomic<std::size_t> next_task_ = 0;
  std::atomic<std::size_t> done_ = 0;
};

}  // namespace

Result evaluate_methods(const Arguments& arguments, Session& session) {
  return Evaluation(arguments, session).run();
}

}  // namespace lfrgen
