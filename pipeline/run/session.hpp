#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <memory>

#include "core/storage/context.hpp"
#include "core/storage/scratch.hpp"
#include "pipeline/run/resources.hpp"

namespace lfrgen {

class Session;

/// One step of a job, with its own progress and scratch files.
class Stage {
 public:
  Stage(std::string name, ScratchSpace& space, const std::atomic<bool>& stop)
      : name_(std::move(name)), scratch_(space), progress_(stop) {}

  Context context(std::size_t memory) { return {scratch_, progress_, memory}; }
  const Scratch& scratch() const { return scratch_; }
  /// Gives the disk space back, once nothing made from `context` is left.
  void close_scratch() { scratch_.close(); }
  StageProgress snapshot() const;

 private:
  friend class Session;
  using Clock = std::chrono::steady_clock;

  std::string name_;
  Scratch scratch_;
  Progress progress_;
  Count edges_ = 0;
  Clock::time_point start_;
  std::optional<Clock::time_point> end_;
};

/// Runs a job on a thread of its own, while the caller's thread serves the hooks.
class Session {
 public:
  static void run(const Hooks& hooks, FunctionRef<void(Session&)> job);

  void note(std::string text) { post(Severity::kNote, std::move(text)); }
  void warn(std::string text) { post(Severity::kWarning, std::move(text)); }

  /// Times `body` as `stage`, and shows its progress if `shown`. `work` is what `body` will report.
  void watch(Stage& stage, bool shown, Count edges, Count work, FunctionRef<void()> body);

  /// Keeps the first error, and makes all running stages stop.
  void abort(std::exception_ptr error);
  const std::atomic<bool>& stop_flag() const { return stop_; }

 private:
  void post(Severity severity, std::string text);
  bool serve(const Hooks& hooks);

  std::atomic<bool> stop_{false};
  std::mutex mutex_;
  std::condition_variable changed_;
  bool done_ = false;
  std::exception_ptr error_;
  std::vector<std::pair<Severity, std::string>> messages_;
  std::vector<StageProgress> finished_;
  std::vector<const Stage*> running_;
};

/// The making of one result: its resources and its stages. A sweep has several at once.
class Run {
 public:
  Run(Session& session, Resources resources, bool shown = true)
      : session_(session),
        resources_(std::move(resources)),
        shown_(shown),
        space_(resources_.scratch) {}

  Session& session() { return session_; }
  Resources& resources() { return resources_; }
  const Resources& resources() const { return resources_; }
  const ScratchSpace& space() const { return space_; }
  const std::deque<Stage>& stages() const { return stages_; }
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  Stage& add(std::string name) {
    return stages_.emplace_back(std::move(name), space_, session_.stop_flag());
  }
  void perform(Stage& stage, Count edges, Count work, FunctionRef<void()> body) {
    session_.watch(stage, shown_, edges, work, body);
  }
  /// Adds and performs a stage that leaves nothing in scratch space.
  void stage(std::string name, Count edges, Count work, std::size_t memory,
             FunctionRef<void(Context)> body);
  /// For a new attempt. No stage may hold data.
  void forget_stages() { stages_.clear(); }

 private:
  Session& session_;
  Resources resources_;
  bool shown_;
  ScratchSpace space_;
  std::deque<Stage> stages_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace lfrgen
