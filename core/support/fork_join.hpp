#pragma once

#include <utility>

#include "core/support/span_meter.hpp"

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

// TBB orders tasks inside a library that is not instrumented. These classes tell ThreadSanitizer
// and the SpanMeter of exactly that order, for each fork on its own, so that unrelated tasks stay
// unordered. Without those two they do nothing.

namespace lfrgen {

/// What was done before `release` happens before what follows `acquire`.
class Ordering {
 public:
  void release() {
    if (SpanMeter::is_on()) release_at(SpanMeter::path());
#ifdef __SANITIZE_THREAD__
    __tsan_release(this);
#endif
  }
  void acquire() {
#ifdef __SANITIZE_THREAD__
    __tsan_acquire(this);
#endif
    if (SpanMeter::is_on()) SpanMeter::follow(path());
  }

  // For the SpanMeter alone.

  void release_at(Count path) {
    const std::atomic_ref longest(path_);
    for (Count known = longest; known < path && !longest.compare_exchange_weak(known, path);) {
    }
  }
  Count path() { return std::atomic_ref(path_); }

 private:
  Count path_ = 0;
};

/// Lives as long as one of a series of steps that follow each other.
class InOrder {
 public:
  explicit InOrder(Ordering& ordering) : InOrder(ordering, ordering) {}
  InOrder(Ordering& after, Ordering& before) : before_(before) { after.acquire(); }
  InOrder(const InOrder&) = delete;
  ~InOrder() { before_.release(); }

 private:
  Ordering& before_;
};

/// Tasks follow their spawner, and the waiter follows the tasks.
class ForkJoin {
 public:
  /// What TBB gets in place of a task's body.
  template <class Body>
  class Task {
   public:
    Task(ForkJoin& fork, const Body& body) : fork_(&fork), body_(&body) {}

    // The two pointers have to be read before the order can be declared.
    template <class... Args>
    __attribute__((no_sanitize("thread"))) auto operator()(Args&&... args) const {
      return perform(fork_, body_, static_cast<Args&&>(args)...);
    }

   private:
    template <class... Args>
    static auto perform(ForkJoin* fork, const Body* body, Args&&... args) {
      const SpanMeter::Aside aside(SpanMeter::Aside::For::kTask);
      const InOrder scope(fork->spawned_, fork->joined_);
      return (*body)(std::forward<Args>(args)...);
    }

    ForkJoin* fork_;
    const Body* body_;
  };

  /// `body` must outlive the tasks.
  template <class Body>
  Task<Body> task(const Body& body) {
    return {*this, body};
  }

  /// Calls a function that spawns the tasks and waits for them.
  template <class Wait>
  void run(const Wait& spawn_and_wait) {
    struct Join {
      ~Join() { joined.acquire(); }
      Ordering& joined;
    } const join{joined_};
    before_spawning();
    const SpanMeter::Aside aside(SpanMeter::Aside::For::kWaiting);
    spawn_and_wait();
  }

  /// For a task that spawns another.
  void before_spawning() { spawned_.release(); }

 private:
  Ordering spawned_;
  Ordering joined_;
};

}  // namespace lfrgen
