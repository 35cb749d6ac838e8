#include "core/support/span_meter.hpp"

#include <algorithm>
#include <ctime>
#include <utility>

namespace lfrgen {
namespace {

std::atomic<Count> work{0};

struct OfThread {
  Count path = 0;
  bool grows = false;
  /// The thread's CPU time up to which `path` counts.
  Count until = 0;

  void catch_up() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    const Count now = static_cast<Count>(time.tv_sec) * 1'000'000'000 + time.tv_nsec;
    const Count passed = grows ? now - until : 0;
    path += passed;
    work.fetch_add(passed, std::memory_order_relaxed);
    until = now;
  }
};

thread_local OfThread own;

}  // namespace

SpanMeter::Result SpanMeter::measure(FunctionRef<void()> job) {
  struct Switch {
    Switch() { on_ = true; }
    ~Switch() { on_ = false; }
  } const on;
  work = 0;
  const Aside root(Aside::For::kTask);
  job();
  const auto span = static_cast<double>(path());
  return {static_cast<double>(work) / 1e9, span / 1e9};
}

Count SpanMeter::path() {
  own.catch_up();
  return own.path;
}

void SpanMeter::follow(Count other) {
  if (other > own.path) own.path = std::max(other, path());
}

SpanMeter::Aside::Chain SpanMeter::Aside::replace(Chain chain) {
  own.catch_up();
  return {std::exchange(own.path, chain.path), std::exchange(own.grows, chain.grows)};
}

}  // namespace lfrgen
