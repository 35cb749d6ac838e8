#pragma once

// STXXL's block manager is one for the process and fixes its disks on first use. Its containers
// get this one instead, which allocates from the scratch files of the stage that owns them.
// Include it before any STXXL container.

#include "core/storage/scratch_file.hpp"

#define STXXL_MNG_BLOCK_MANAGER_HEADER

#include <stxxl/bits/common/simple_vector.h>
#include <stxxl/bits/defines.h>
#include <stxxl/bits/deprecated.h>
#include <stxxl/bits/mng/block_alloc.h>

#define STXXL_DEFAULT_BLOCK_SIZE(type) (64 * 1024)

namespace stxxl {
inline namespace in_scratch {

class block_manager {
 public:
  static block_manager* get_instance() {
    thread_local block_manager instance;
    return &instance;
  }

  /// Call before every operation that may allocate.
  void use(lfrgen::Scratch& scratch) { scratch_ = &scratch; }

  template <class Strategy, class Iterator>
  void new_blocks(const Strategy& /*strategy*/, Iterator begin, Iterator end) {
    for (; begin != end; ++begin) allocate(*begin);
  }

  template <unsigned Size>
  void delete_block(const BID<Size>& id) {
    auto* file = dynamic_cast<lfrgen::ScratchFile*>(id.storage);
    if (file != nullptr) file->free(static_cast<lfrgen::Count>(id.offset), Size);
  }

  template <class Iterator>
  void delete_blocks(Iterator begin, Iterator end) {
    for (; begin != end; ++begin) delete_block(*begin);
  }

 private:
  template <unsigned Size>
  void allocate(BID<Size>& id) {
    const lfrgen::ScratchBlock block = scratch_->allocate(Size);
    id = BID<Size>(block.file, static_cast<int64>(block.offset));
  }

  lfrgen::Scratch* scratch_ = nullptr;
};

}  // namespace in_scratch
}  // namespace stxxl
