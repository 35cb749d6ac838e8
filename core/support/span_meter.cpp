#include "core/support/span_meter.hpp"

#include <algorithm>
#include <ctime>
#include <mutex>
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

/// A clock that runs while exactly one thread is in a task.
class TimeAlone {
 public:
  Count after_change(int threads) {
    const std::scoped_lock lock(mutex_);
    const Count now = nanoseconds(CLOCK_MONOTONIC);
    const Count passed = now - std::exchange(until_, now);
    if (std::exchange(in_tasks_, in_tasks_ + threads) == 1) total_ += passed;
    return total_;
  }

 private:
  std::mutex mutex_;
  int in_tasks_ = 0;
  Count until_ = 0;
  Count total_ = 0;
};

TimeAlone time_alone;

struct OfThread {
  Count path = 0;
  bool grows = false;
  /// The two clocks when `path` was last brought up to date.
  Count cpu = 0;
  Count alone = 0;

  void catch_up(bool will_grow) {
    const OfThread before = *this;
    cpu = nanoseconds(CLOCK_THREAD_CPUTIME_ID);
    grows = will_grow;
    alone = time_alone.after_change(int{grows} - int{before.grows});
    if (!before.grows) return;
    path += cpu - before.cpu;
    work += cpu - before.cpu;
    serial_work += std::min(cpu - before.cpu, alone - before.alone);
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
