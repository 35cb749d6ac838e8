#include <cstdint>

namespace hwy::platform {

/// As Debian's Highway 1.0 is loaded, it calls this to calibrate the timer of its own benchmarks,
/// which we never run. That takes a third of a small job's time, so the program's definition goes
/// before the library's. Our libraries leave it alone, since their hosts may use that timer.
[[gnu::visibility("default")]] std::uint64_t TimerResolution() { return 1; }

}  // namespace hwy::platform
