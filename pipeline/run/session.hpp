#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <thread>

#include "core/support/api_types.hpp"
#include "core/support/function_ref.hpp"
#include "core/support/team.hpp"
#include "model/bad_draw.hpp"

namespace lfrgen {

class Phase;

/// Runs a job on a thread of its own, while the caller's thread serves the hooks.
class Session {
 public:
  Session(Hooks hooks, std::function<void(Session&)> job, Team& team = Team::alone());
  /// Stops a job that is still running.
  ~Session();

  /// The whole job.
  static void run(const Hooks& hooks, FunctionRef<void(Session&)> job, Team& team = Team::alone());

  /// For the caller's thread: waits a moment for the job to need something, and does it. Returns
  /// false once the job has ended, or throws its error.
  bool serve();

  // The rest is for the job's threads.

  /// The processes that run this job.
  Team& team() const { return team_; }

  void note(std::string text) { post(Severity::kNote, std::move(text)); }
  void warn(std::string text) { post(Severity::kWarning, std::move(text)); }

  /// Has the caller's thread run `errand`, and waits for that. One thread at a time.
  void on_caller(FunctionRef<void()> errand);

  /// A running phase is shown until it is unwatched.
  void watch(const Phase& phase);
  void unwatch(const Phase& phase);
  void finished(StageProgress phase);

  /// Keeps the first error, and makes all running stages stop.
  void abort(std::exception_ptr error);
  /// Calls `body`, and aborts if it throws. The error is passed on. A bad draw comes when nothing
  /// else runs, and does not end the job.
  template <class Body>
  auto guarded(const Body& body) {
    try {
      return body();
    } catch (const BadDraw&) {
      throw;
    } catch (...) {
      abort(std::current_exception());
      throw;
    }
  }
  const std::atomic<bool>& stop_flag() const { return stop_; }

 private:
  using Clock = std::chrono::steady_clock;

  void post(Severity severity, std::string text);
  /// Returns whether the job is done.
  bool wait_for_job();
  void call_hooks(bool done);
  void run_errand();

  Hooks hooks_;
  Team& team_;
  Clock::time_point next_report_;
  std::atomic<bool> stop_{false};
  std::mutex mutex_;
  std::condition_variable changed_;
  bool done_ = false;
  std::exception_ptr error_;
  std::vector<std::pair<Severity, std::string>> messages_;
  std::vector<StageProgress> finished_;
  std::vector<const Phase*> running_;
  const FunctionRef<void()>* errand_ = nullptr;
  bool errand_runs_ = false;
  std::thread worker_;
};

}  // namespace lfrgen
