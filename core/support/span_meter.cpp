#include "core/support/span_meter.hpp"

#include <algorithm>
#include <ctime>
#include <utility>

namespace lfrgen {
namespace {

Count nanoseconds(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<Count>(time.tv_sec) * 1'000'000'000 + time.tv_nsec;
}

std::atomic<Count> work{0};
std::atomic<Count> serial_work{0};

/// The CPU time of the calling thread. Asking for it takes as long as many a task, so a short
/// interval counts whole: the thread will hardly have been set aside in it.
class CpuClock {
 public:
  Count at(Count now) {
    constexpr Count kShort = 20'000;
    const Count passed = now - std::exchange(until_, now);
    if (passed < kShort) return total_ += passed;
    return total_ = std::max(total_, nanoseconds(CLOCK_THREAD_CPUTIME_ID));
  }

 private:
  Count until_ = 0;
  Count total_ = 0;
};

/// A clock that runs while exactly one thread is in a task. Waiting for a lock would make it run,
/// so its state is one word.
class TimeAlone {
 public:
  Count after_change(int threads) {
    for (Count state = state_;;) {
      const Count now = nanoseconds(CLOCK_MONOTONIC) - start_;
      const Count before = state % kThreads;
      const Count after = before + static_cast<Count>(threads);
      const Count reading = before == 1 ? now - state / kThreads : state / kThreads;
      const Count kept = after == 1 ? now - reading : reading;
      if (threads == 0 || state_.compare_exchange_weak(state, kept * kThreads + after))
        return reading;
    }
  }
  void reset() {
    start_ = nanoseconds(CLOCK_MONOTONIC);
    state_ = 0;
  }

 private:
  static constexpr Count kThreads = 1U << 16;

  Count start_ = 0;
  /// The threads in tasks, and above them the reading or, while it runs, how far it is behind.
  std::atomic<Count> state_{0};
};

TimeAlone time_alone;

struct OfThread {
  Count path = 0;
  bool grows = false;
  /// The two clocks when `path` was last brought up to date.
  Count cpu = 0;
  Count alone = 0;
  CpuClock clock;

  void catch_up(bool will_grow) {
    const OfThread before = *this;
    cpu = clock.at(nanoseconds(CLOCK_MONOTONIC));
    grows = will_grow;
    alone = time_alone.after_change(int{grows} - int{before.grows});
    if (!before.grows) return;
    path += cpu - before.cpu;
    work += cpu - before.cpu;
    serial_work += std::min(cpu - before.cpu, alone - std::min(alone, before.alone));
  }
};

thread_local OfThread own;

}  // namespace

SpanMeter::Result SpanMeter::measure(FunctionRef<void()> job) {
  struct Switch {
    Switch() { on_ = true; }
    ~Switch() { on_ = false; }
  } const on;
  work = serial_work = 0;
  time_alone.reset();
  const Aside root(Aside::For::kTask);
  job();
  const auto span = static_cast<double>(path());
  return {static_cast<double>(work) / 1e9, span / 1e9, static_cast<double>(serial_work) / 1e9};
}

Count SpanMeter::path() {
  own.catch_up(own.grows);
  return own.path;
}

void SpanMeter::follow(Count other) {
  if (other > own.path) own.path = std::max(other, path());
}

SpanMeter::Aside::Chain SpanMeter::Aside::replace(Chain chain) {
  const bool grew = own.grows;
  own.catch_up(chain.grows);
  return {std::exchange(own.path, chain.path), grew};
}

}  // namespace lfrgen
