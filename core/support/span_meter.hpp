#pragma once

#include <atomic>
#include <optional>

#include "core/support/function_ref.hpp"
#include "core/support/word.hpp"

namespace lfrgen {

/// Measures a job's *work*, the CPU time of all its tasks, and its *span*, that of the longest
/// chain of tasks that wait for each other. No number of cores gains more than their ratio.
///
/// Each thread knows the *path*: the length of the longest chain that leads to what it does now.
/// The classes of fork_join.hpp pass it on. Locks, memory and disks count as no limit.
class SpanMeter {
 public:
  struct Result {
    double work_seconds;
    double span_seconds;
    /// The part of the work during which no other thread was in a task. It says something only if
    /// each thread has a core.
    double serial_seconds;
  };

  /// For probes. No other job may run in the process meanwhile.
  static Result measure(FunctionRef<void()> job);
  static bool is_on() { return on_.load(std::memory_order_relaxed); }

  /// In nanoseconds.
  static Count path();
  /// What follows waits for a chain of this length too.
  static void follow(Count path);

  /// Sets the thread's chain aside while it lives, for a new task or for waiting.
  class Aside {
   public:
    enum class For { kTask, kWaiting };

    explicit Aside(For what) {
      if (is_on()) outer_ = replace({0, what == For::kTask});
    }
    Aside(const Aside&) = delete;
    ~Aside() {
      if (outer_) replace(*outer_);
    }

   private:
    struct Chain {
      Count path;
      bool grows;
    };
    static Chain replace(Chain chain);

    std::optional<Chain> outer_;
  };

 private:
  static inline std::atomic<bool> on_{false};
};

}  // namespace lfrgen
