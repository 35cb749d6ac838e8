#include "core/support/parallel.hpp"

#include <sched.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <optional>
#include <thread>
#include <utility>

#include "core/support/fork_join.hpp"
#include "core/support/word.hpp"

namespace lfrgen {
namespace {

/// TBB starts its threads as work appears, and cannot unwind a job if one fails to. Having them all
/// meet first moves that moment next to `startable_threads`, and a failure to `std::terminate`.
void start_workers(std::size_t threads) noexcept {  // NOLINT(bugprone-exception-escape)
  static std::atomic<std::size_t> started{1};
  if (threads <= started) return;
  started = threads;
  // A host program may be keeping them busy.
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(200);
  std::atomic<std::size_t> arrived{0};
  parallel_for(threads, [&](std::size_t) {
    for (++arrived; arrived < threads && std::chrono::steady_clock::now() < deadline;)
      std::this_thread::yield();
  });
}

}  // namespace

// TBB's own count loads hwloc, which takes longer than a small job.
std::size_t usable_cpus() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
    return std::max(1U, std::thread::hardware_concurrency());
  return static_cast<std::size_t>(CPU_COUNT(&allowed));
}

void with_threads(std::size_t threads, FunctionRef<void()> job) {
  // TBB caps an arena at the number of cores unless told otherwise.
  std::optional<tbb::global_control> more_than_cores;
  if (threads > usable_cpus()) {
    more_than_cores.emplace(tbb::global_control::max_allowed_parallelism, threads);
  }
  tbb::task_arena(static_cast<int>(threads)).execute([&] {
    start_workers(threads);
    job();
  });
}

std::size_t worker_count() {
  return static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
}

std::size_t worker_index() {
  return static_cast<std::size_t>(std::max(0, tbb::this_task_arena::current_thread_index()));
}

// Each call has an isolated task context. Otherwise a failure in a sibling stage would cancel it
// and let it return as if it had finished.

void parallel_for(std::size_t n, FunctionRef<void(std::size_t)> body) {
  if (n <= 1 || worker_count() == 1) {
    for (std::size_t i = 0; i < n; ++i) body(i);
    return;
  }
  tbb::task_group_context context(tbb::task_group_context::isolated);
  ForkJoin fork;
  const auto spawn = [&] {
    tbb::parallel_for(std::size_t{0}, n, fork.task(body), tbb::simple_partitioner(), context);
  };
  fork.run([&] { tbb::this_task_arena::isolate(spawn); });
}

void parallel_ranges(std::size_t n, std::size_t grain,
                     FunctionRef<void(std::size_t, std::size_t)> body) {
  parallel_for(divide_up(n, grain),
               [&](std::size_t i) { body(i * grain, std::min(n, (i + 1) * grain)); });
}

void ordered_pipeline(std::size_t tokens, FunctionRef<bool(std::size_t)> produce,
                      FunctionRef<void(std::size_t)> transform,
                      FunctionRef<void(std::size_t)> consume, Helps helps) {
  if (tokens == 1 || worker_count() == 1) {
    while (produce(0)) {
      transform(0);
      consume(0);
    }
    return;
  }
  using tbb::filter_mode;
  std::size_t produced = 0;
  // A token passes from filter to filter, and a serial filter from token to token.
  std::vector<Ordering> of_token(tokens);
  Ordering of_source;
  Ordering of_sink;
  const auto source = [&](tbb::flow_control& control) {
    const InOrder serial(of_source);
    const std::size_t token = produced++ % tokens;
    const InOrder passed(of_token[token]);
    if (!produce(token)) control.stop();
    return token;
  };
  const auto middle = [&](std::size_t token) {
    const InOrder passed(of_token[token]);
    transform(token);
    return token;
  };
  const auto sink = [&](std::size_t token) {
    const InOrder serial(of_sink);
    const InOrder passed(of_token[token]);
    consume(token);
  };
  ForkJoin fork;
  const auto filters =
      tbb::make_filter<void, std::size_t>(filter_mode::serial_in_order, fork.task(source)) &
      tbb::make_filter<std::size_t, std::size_t>(filter_mode::parallel, fork.task(middle)) &
      tbb::make_filter<std::size_t, void>(filter_mode::serial_in_order, fork.task(sink));
  tbb::task_group_context context(tbb::task_group_context::isolated);
  const auto spawn = [&] { tbb::parallel_pipeline(tokens, filters, context); };
  fork.run([&] { helps == Helps::kAnyTask ? spawn() : tbb::this_task_arena::isolate(spawn); });
}

}  // namespace lfrgen
