#include "core/support/thread_limit.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <mutex>
#include <shared_mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "core/support/word.hpp"

namespace lfrgen {
namespace {

/// A worker's stack, and the arena that malloc reserves for it.
constexpr Count kAddressesAThread = 72 * kMiB;
/// For flushing, and for the queues of scratch files.
constexpr std::size_t kOtherThreads = 4;

Count mapped_bytes() {
  Count pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return pages * static_cast<Count>(sysconf(_SC_PAGESIZE));
}

std::size_t room_for_threads(std::size_t wanted, std::size_t memory) {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return wanted;
  const Count left = limit.rlim_cur - std::min<Count>(limit.rlim_cur, mapped_bytes());
  // Buffers take more addresses than they touch.
  const Count spare = left - std::min<Count>(2 * memory, left * 2 / 3);
  return std::min<Count>(wanted, spare / kAddressesAThread);
}

/// Several limits count threads, some across processes, so only trying tells.
std::size_t threads_that_start(std::size_t wanted) {
  std::shared_mutex gate;
  std::vector<std::jthread> threads;
  threads.reserve(wanted);
  const std::unique_lock closed(gate);
  try {
    while (threads.size() < wanted)
      threads.emplace_back([&] { const std::shared_lock wait(gate); });
  } catch (const std::system_error&) {  // That is the limit.
  }
  return threads.size();
}

}  // namespace

std::size_t startable_threads(std::size_t wanted, std::size_t memory) {
  // The calling thread is the first worker.
  const std::size_t more = room_for_threads(wanted - 1, memory);
  if (more == 0) return 1;
  return 1 + std::max(threads_that_start(more + kOtherThreads), kOtherThreads) - kOtherThreads;
}

}  // namespace lfrgen
