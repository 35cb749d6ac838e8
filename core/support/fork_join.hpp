#pragma once

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

namespace lfrgen {

/// Tells ThreadSanitizer that what was done before `release` happens before what follows `acquire`.
/// TBB orders tasks like that, but inside a library that is not instrumented. Otherwise it is
/// nothing.
class Ordering {
 public:
#ifdef __SANITIZE_THREAD__
  void release() { __tsan_release(this); }
  void acquire() { __tsan_acquire(this); }
#else
  void release() {}
  void acquire() {}
#endif
};

/// Tasks follow their spawner, and a waiter follows the tasks. Tasks stay unordered among
/// themselves.
inline Ordering spawned;
inline Ordering joined;

/// Lives as long as a task's body.
struct InTask {
  InTask() { spawned.acquire(); }
  ~InTask() { joined.release(); }
};

/// Lives while tasks are spawned and waited for.
struct ForkJoin {
  ForkJoin() { spawned.release(); }
  ~ForkJoin() { joined.acquire(); }
};

}  // namespace lfrgen
