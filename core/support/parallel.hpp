#pragma once

#include <cstddef>
#include <vector>

#include "core/support/function_ref.hpp"

// The few TBB patterns that the stages need, behind functions so that TBB's headers stay here.
// A thread that waits inside one of them helps only with that call's own tasks, by default.

namespace lfrgen {

/// The CPUs that this process may run on.
std::size_t usable_cpus();

/// Runs `job` with exactly `threads` workers available to everything below.
void with_threads(std::size_t threads, FunctionRef<void()> job);

std::size_t worker_count();
/// The calling thread's index, below `worker_count()`.
std::size_t worker_index();

/// Calls `body(i)` for each i below `n`, as tasks of their own.
void parallel_for(std::size_t n, FunctionRef<void(std::size_t)> body);

/// Calls `body(begin, end)` on pieces of [0, n) that start at multiples of `grain`.
void parallel_ranges(std::size_t n, std::size_t grain,
                     FunctionRef<void(std::size_t, std::size_t)> body);

/// What the caller of a pipeline does while it waits. Own tasks do not include those of a loop that
/// another thread begins in `produce`, so a pipeline with nothing beside it should take any.
enum class Helps { kOwnTasks, kAnyTask };

/// A pipeline on a ring of `tokens` buffers that the caller owns: `produce` fills them in order
/// until it returns false, `transform` runs on many at once, and `consume` gets them in the first
/// order.
void ordered_pipeline(std::size_t tokens, FunctionRef<bool(std::size_t)> produce,
                      FunctionRef<void(std::size_t)> transform,
                      FunctionRef<void(std::size_t)> consume, Helps helps = Helps::kOwnTasks);

/// One `T` for each worker, on cache lines of its own. Use it only in code that does not wait for
/// other tasks.
template <class T>
class PerWorker {
 public:
  PerWorker() : values_(worker_count()) {}
  T& local() { return values_[worker_index()].value; }
  T& operator[](std::size_t worker) { return values_[worker].value; }
  std::size_t size() const { return values_.size(); }

 private:
  struct alignas(128) Padded {
    T value{};
  };
  std::vector<Padded> values_;
};

}  // namespace lfrgen
