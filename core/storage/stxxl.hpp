#pragma once

// All that lfrgen does to STXXL beyond its documented interface. Include it before any of STXXL.
//
// STXXL's containers take their disks from process-wide objects, which read `.stxxl`, create log
// files, and belong to the host if lfrgen runs inside a program that uses STXXL. No template
// argument replaces them, so the containers' own namespaces get stand-ins under the same names.
// Only instantiations for our private types see those, and none is exported.

#include <stxxl/bits/config.h>

static_assert(STXXL_VERSION_MAJOR * 10'000 + STXXL_VERSION_MINOR * 100 + STXXL_VERSION_PATCH ==
                  1'04'01,
              "check the stand-ins in this file against this version of STXXL");

// TBB owns the threads, but Debian's configuration asks for OpenMP.
#undef STXXL_PARALLEL_MODE_EXPLICIT
#define STXXL_PARALLEL_MODE_EXPLICIT 0
// Errors reach users through Scratch::check alone.
#define STXXL_VERBOSE_LEVEL (-100)
// Blocks come from posix_memalign, since the other way writes to a global flag without a lock.
#define STXXL_WASTE_MORE_MEMORY_FOR_IMPROVED_ACCESS_AFTER_ALLOCATED_MEMORY_CHECKS

#include <stxxl/bits/mng/block_manager.h>

#include "core/storage/scratch.hpp"

namespace lfrgen {

/// Gives a container blocks from the scratch files of the stage that owns it.
class StageBlocks {
 public:
  static StageBlocks* get_instance() {
    thread_local StageBlocks instance;
    return &instance;
  }

  /// Call it before every operation that may allocate.
  static void use(Scratch& scratch) { get_instance()->scratch_ = &scratch; }
  /// Call it before making a container.
  static void prepare(Scratch& scratch);

  template <class Strategy, class Iterator>
  void new_blocks(const Strategy& /*strategy*/, Iterator begin, Iterator end,
                  std::size_t /*offset*/ = 0) {
    for (; begin != end; ++begin) *begin = allocate((*begin).size);
  }
  template <unsigned Size>
  void delete_block(const stxxl::BID<Size>& id) {
    free({id.storage, id.offset, Size});
  }
  template <class Iterator>
  void delete_blocks(Iterator begin, Iterator end) {
    for (; begin != end; ++begin) delete_block(*begin);
  }

 private:
  stxxl::BID<0> allocate(unsigned bytes);
  static void free(stxxl::BID<0> id);

  Scratch* scratch_ = nullptr;
};

/// The merger sizes its buffers by the number of disks.
struct OneDisk {
  static const OneDisk* get_instance() {
    static constexpr OneDisk kInstance;
    return &kInstance;
  }
  static unsigned disks_number() { return 1; }
  static unsigned get_max_device_id() { return 1; }
};

}  // namespace lfrgen

namespace stxxl::stream {
using block_manager = lfrgen::StageBlocks;
using config = lfrgen::OneDisk;
}  // namespace stxxl::stream

namespace stxxl::priority_queue_local {
using block_manager = lfrgen::StageBlocks;
}  // namespace stxxl::priority_queue_local
