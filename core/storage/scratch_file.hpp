#pragma once

// The one place that configures STXXL's headers. Include it before any of them.

#include <stxxl/bits/config.h>

// TBB owns the threads, and errors reach users through Scratch::check alone.
#undef STXXL_PARALLEL_MODE_EXPLICIT
#define STXXL_PARALLEL_MODE_EXPLICIT 0
#define STXXL_VERBOSE_LEVEL (-100)

#include <stxxl/bits/common/aligned_alloc.h>
#include <stxxl/bits/io/syscall_file.h>
#include <stxxl/bits/mng/disk_allocator.h>

#include "core/storage/scratch.hpp"

namespace lfrgen {

/// An STXXL disk with its block allocator. Unlike its base it lets threads read and write at the
/// same time, and records errors instead of throwing them in an I/O thread.
class ScratchFile final : public stxxl::syscall_file {
 public:
  ScratchFile(const std::string& path, std::size_t disk, Scratch& owner);
  ~ScratchFile() override;

  Count allocate(std::size_t bytes);
  void free(Count offset, std::size_t bytes);
  void prefetch(Count offset, std::size_t bytes);

  void serve(void* buffer, offset_type offset, size_type bytes,
             stxxl::request::request_type type) override;
  /// The file grows by being written.
  void set_size(offset_type bytes) override;
  stxxl::request_ptr aread(void* buffer, offset_type offset, size_type bytes,
                           const stxxl::completion_handler& done) override;
  stxxl::request_ptr awrite(void* buffer, offset_type offset, size_type bytes,
                            const stxxl::completion_handler& done) override;

 private:
  Scratch& owner_;
  std::size_t disk_;
  Count extent_ = 0;
  stxxl::disk_allocator allocator_;
};

}  // namespace lfrgen
