#pragma once

#include "core/storage/stxxl.hpp"

#include <stxxl/bits/io/request_queue_impl_qwqr.h>
#include <stxxl/bits/io/syscall_file.h>
#include <stxxl/bits/mng/disk_allocator.h>

#include <optional>

namespace lfrgen {

/// An STXXL disk with its block allocator. Unlike its base it lets threads read and write at the
/// same time, records errors instead of throwing them in an I/O thread, and has a request queue of
/// its own in place of the process's.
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
  stxxl::request_ptr submit(stxxl::request* request);

  Scratch& owner_;
  std::size_t disk_;
  Count extent_ = 0;
  stxxl::disk_allocator allocator_;
  /// Only containers need its thread.
  std::once_flag queue_started_;
  std::optional<stxxl::request_queue_impl_qwqr> queue_;
};

}  // namespace lfrgen
