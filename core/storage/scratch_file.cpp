#include "core/storage/scratch_file.hpp"

#include <fcntl.h>
#include <stxxl/bits/io/disk_queues.h>
#include <stxxl/bits/io/serving_request.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace lfrgen {
namespace {

stxxl::disk_config growing_disk() {
  stxxl::disk_config config;
  config.size = 0;
  config.autogrow = true;
  return config;
}

/// STXXL's block size is a template argument. Calls `action` with a block id that holds `bytes`.
template <unsigned Size = Scratch::kSmallestBlock, class Action>
void with_block_id(std::size_t bytes, Action action) {
  if constexpr (Size < Scratch::kLargestBlock) {
    if (bytes > Size) return with_block_id<2 * Size>(bytes, action);
  }
  action(stxxl::BID<Size>());
}

/// Keeps out of the process's request queues and statistics.
class Request final : public stxxl::serving_request {
 public:
  using serving_request::serving_request;
  bool cancel() override { return false; }
  void wait(bool /*measure_time*/) override { serving_request::wait(false); }
};

}  // namespace

ScratchFile::ScratchFile(const std::string& path, std::size_t disk, Scratch& owner)
    : stxxl::file(0),
      syscall_file(path, RDWR | NO_LOCK, static_cast<int>(disk)),
      owner_(owner),
      disk_(disk),
      allocator_(this, growing_disk()) {
  // A child process must not keep the space alive, and neighbouring blocks are unrelated.
  fcntl(file_des, F_SETFD, FD_CLOEXEC);
  posix_fadvise(file_des, 0, 0, POSIX_FADV_RANDOM);
}

ScratchFile::~ScratchFile() {
  queue_.reset();
  // The base would throw if closing fails, but nobody needs the data any more.
  ::close(std::exchange(file_des, -1));
  owner_.space_.shrink(extent_);
}

Count ScratchFile::allocate(std::size_t bytes) {
  Count offset = 0;
  with_block_id(bytes, [&](auto id) {
    allocator_.new_blocks(&id, &id + 1);
    offset = static_cast<Count>(id.offset);
  });
  return offset;
}

// Destructors call this, so it must not throw.
void ScratchFile::free(Count offset, std::size_t bytes) {
  try {
    with_block_id(bytes, [&](auto id) {
      id.offset = static_cast<stxxl::int64>(offset);
      allocator_.delete_block(id);
    });
  } catch (...) {
    owner_.record_failure(owner_.space_.folders()[disk_], EIO);
  }
}

void ScratchFile::prefetch(Count offset, std::size_t bytes) {
  posix_fadvise(file_des, static_cast<off_t>(offset), static_cast<off_t>(bytes),
                POSIX_FADV_WILLNEED);
}

void ScratchFile::set_size(offset_type bytes) {
  if (bytes <= extent_) return;
  owner_.space_.grow(bytes - extent_);
  extent_ = bytes;
}

void ScratchFile::serve(void* buffer, offset_type offset, size_type bytes,
                        stxxl::request::request_type type) {
  const bool writing = type == stxxl::request::WRITE;
  auto* data = static_cast<char*>(buffer);
  for (size_type done = 0; done < bytes;) {
    const auto at = static_cast<off_t>(offset + done);
    const ssize_t moved = writing ? pwrite(file_des, data + done, bytes - done, at)
                                  : pread(file_des, data + done, bytes - done, at);
    if (moved > 0) {
      done += static_cast<size_type>(moved);
    } else if (moved == 0 || errno != EINTR) {
      owner_.record_failure(owner_.space_.folders()[disk_], moved == 0 ? EIO : errno);
      if (!writing) std::memset(data, 0, bytes);
      return;
    }
  }
  (writing ? owner_.bytes_written_ : owner_.bytes_read_) += bytes;
}

stxxl::request_ptr ScratchFile::aread(void* buffer, offset_type offset, size_type bytes,
                                      const stxxl::completion_handler& done) {
  return submit(new Request(done, this, buffer, offset, bytes, stxxl::request::READ));
}

stxxl::request_ptr ScratchFile::awrite(void* buffer, offset_type offset, size_type bytes,
                                       const stxxl::completion_handler& done) {
  return submit(new Request(done, this, buffer, offset, bytes, stxxl::request::WRITE));
}

stxxl::request_ptr ScratchFile::submit(stxxl::request* request) {
  stxxl::request_ptr counted(request);
  std::call_once(queue_started_, [&] { queue_.emplace(); });
  queue_->add_request(counted);
  return counted;
}

void StageBlocks::prepare(Scratch& scratch) {
  // The containers also report to our hidden copy of this, which two threads must not create.
  [[maybe_unused]] static const auto* const kQueues = stxxl::disk_queues::get_instance();
  scratch.open();
  use(scratch);
}

stxxl::BID<0> StageBlocks::allocate(unsigned bytes) {
  const ScratchBlock block = scratch_->allocate(bytes);
  return {block.file, static_cast<stxxl::int64>(block.offset), bytes};
}

void StageBlocks::free(stxxl::BID<0> id) {
  auto* const file = dynamic_cast<ScratchFile*>(id.storage);
  if (file != nullptr) file->free(static_cast<Count>(id.offset), id.size);
}

}  // namespace lfrgen
