#include "pipeline/commands/evaluation/method_run.hpp"

#include <filesystem>
#include <fstream>

#include "core/formats/files/destination.hpp"
#include "core/formats/text/fields.hpp"
#include "pipeline/commands/catalog.hpp"
#include "pipeline/commands/evaluation/score_table.hpp"
#include "pipeline/commands/scoring/scoring.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

constexpr const char* kOutputName = "clusters";
constexpr std::array kCostNames{"seconds", "cpu_seconds", "peak_memory_bytes"};

Figures costs_of(const Ending& ending) {
  const auto rounded = [](double seconds) { return std::round(seconds * 1e6) / 1e6; };
  return {{kCostNames[0], rounded(ending.seconds)},
          {kCostNames[1], rounded(ending.cpu_seconds)},
          {kCostNames[2], ending.peak_memory_bytes}};
}

/// A program's last words usually say why it failed. They may be any bytes.
std::string last_line_of(const std::string& path) {
  constexpr std::streamoff kTail = 4096;
  std::ifstream file(path, std::ios::ate);
  file.seekg(std::max<std::streamoff>(file.tellg() - kTail, 0));
  std::string last;
  for (std::string line; std::getline(file, line);) {
    if (!trimmed(line).empty()) last = trimmed(line);
  }
  return last;
}

/// Without the bytes that could break a table or a terminal.
std::string printable(std::string text) {
  constexpr std::size_t kLongest = 200;
  text.resize(std::min(text.size(), kLongest));
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return text;
}

std::string failure_of(const Ending& ending, const std::string& log) {
  const std::string last = printable(last_line_of(log));
  return fmt::format("{}{}{}",
                     ending.signal != 0 ? fmt::format("ended by signal {}", ending.signal)
                                        : fmt::format("exit status {}", ending.exit_status),
                     last.empty() ? "" : ": ", last);
}

}  // namespace

MethodRun::MethodRun(const ClusteringMethod& method, const Study::Instance& instance,
                     const std::string& runs)
    : method_(&method),
      instance_(&instance),
      folder_(fs::absolute(runs) / method.name / instance.name) {}

std::string MethodRun::log() const { return fs::path(folder_) / "log.txt"; }

// A program may add an ending to {output}, or take it as a folder.
std::vector<std::string> MethodRun::outputs() const {
  std::error_code ignored;
  const fs::path named = fs::path(folder_) / kOutputName;
  if (fs::is_regular_file(named, ignored)) return {named};
  std::vector<std::string> files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder_, ignored)) {
    if (entry.is_regular_file(ignored) && entry.path() != log()) files.push_back(entry.path());
  }
  return files;
}

bool MethodRun::has_output() const { return !outputs().empty(); }

Launch MethodRun::launch(std::optional<double> time_limit) const {
  constexpr Count kSeedsOfAnyProgram = (Count{1} << 31) - 1;
  const StoredBenchmark& files = instance_->files;
  const std::string output = fs::path(folder_) / kOutputName;
  const Count seed = parse_whole(text_of(files.options, "seed")).value_or(0);
  const ClusteringMethod::Values values{{"graph", files.graph},
                                        {"output", output},
                                        {"folder", instance_->path},
                                        {"seed", std::to_string(seed % kSeedsOfAnyProgram + 1)},
                                        {"nodes", text_of(files.realised, "nodes")},
                                        {"communities", text_of(files.realised, "communities")}};
  return {method_->program, method_->words_with(values), method_->has_output() ? log() : output,
          log(), time_limit};
}

Figures MethodRun::run(Launcher& launcher, std::optional<double> time_limit, const Scoring& scoring,
                       const Session& session, FunctionRef<void()> waiting) const {
  std::error_code error;
  fs::remove_all(folder_, error);
  if (error) fail("cannot empty {}: {}. Choose another --output", folder_, error.message());
  create_folders(folder_);
  const Ending ending = launcher.run(launch(time_limit), waiting);
  const Figures costs = costs_of(ending);
  if (ending.timed_out)
    return row(kTimeout, costs, {}, scoring, fmt::format("stopped after {} s", time_limit.value()));
  if (ending.exit_status != 0 || ending.signal != 0)
    return row(kFailed, costs, {}, scoring, failure_of(ending, log()));
  return scored(costs, scoring, session);
}

Figures MethodRun::score_again(const Figures& earlier, const Scoring& scoring,
                               const Session& session) const {
  Figures costs;
  for (const char* const name : kCostNames) costs.push_back({name, value_of(earlier, name)});
  return scored(costs, scoring, session);
}

// The job has a session of its own, whose warnings go into the row.
Figures MethodRun::scored(const Figures& costs, const Scoring& scoring,
                          const Session& session) const {
  const std::vector<std::string> files = outputs();
  if (files.empty()) return row(kFailed, costs, {}, scoring, "wrote nothing to {output}");
  if (files.size() > 1) {
    return row(kUnscored, costs, {}, scoring,
               fmt::format("{} has {} files. Let the method write one", folder_, files.size()));
  }
  Options options = scoring.options;
  options.set("truth", instance_->path).set("found", files.front());
  Hooks hooks;
  hooks.cancelled = [&] { return session.stop_flag().load(); };
  std::string warning;
  hooks.message = [&](Severity severity, const std::string& text) {
    if (severity == Severity::kWarning && warning.empty()) warning = text;
  };
  Figures scores;
  try {
    Session::run(hooks, [&](Session& own) {
      scores = score_figures(job_of(command_named("score"), options), own, IfUndefined::kLeaveOut);
    });
  } catch (const InputError& error) {
    return row(kUnscored, costs, {}, scoring, error.what());
  }
  if (value_of(scores, "found_communities") == Figure::Value(Count{0})) {
    return row(kFailed, costs, {}, scoring,
               method_->has_output() ? "wrote no cluster to {output}"
                                     : "printed no cluster. If it writes a file, give it {output}");
  }
  std::erase_if(scores, [](const Figure& figure) { return figure.name == "nodes"; });
  return row(kComplete, costs, scores, scoring, "", warning);
}

Figures MethodRun::row(std::string status, const Figures& costs, const Figures& scores,
                       const Scoring& scoring, std::string error, std::string warning) const {
  Figures cells{{"folder", instance_->name}, {"method", method_->name}};
  const Figures state{{"status", std::move(status)}};
  const Figures last{{"command", method_->command},
                     {"scoring", scoring.text},
                     {"benchmark_id", instance_->id},
                     {"warning", std::move(warning)},
                     {"error", std::move(error)}};
  for (const Figures* more : {&instance_->cells, &state, &costs, &scores, &last})
    cells.insert(cells.end(), more->begin(), more->end());
  return cells;
}

}  // namespace lfrgen
