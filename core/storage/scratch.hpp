#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "core/support/word.hpp"

namespace lfrgen {

class ScratchFile;

/// The folders that a job may spill to, and how much of them its stages hold.
class ScratchSpace {
 public:
  explicit ScratchSpace(std::vector<std::string> folders) : folders_(std::move(folders)) {}
  const std::vector<std::string>& folders() const { return folders_; }
  Count peak_bytes() const { return peak_; }
  void grow(Count bytes);
  void shrink(Count bytes) { held_ -= bytes; }

 private:
  std::vector<std::string> folders_;
  std::atomic<Count> held_{0};
  std::atomic<Count> peak_{0};
};

/// Where a block lies in scratch space.
struct ScratchBlock {
  ScratchFile* file = nullptr;
  Count offset = 0;
};

/// One stage's STXXL files. They are created on first use and have no names. Thread-safe.
class Scratch {
 public:
  static constexpr std::size_t kSmallestBlock = 4 * kKiB;
  static constexpr std::size_t kLargestBlock = 512 * kKiB;

  explicit Scratch(ScratchSpace& space);
  ~Scratch();

  /// Creates the calling thread's files now, so that `allocate` cannot fail inside STXXL.
  void open();

  /// `bytes` is a power of two, at most kLargestBlock.
  ScratchBlock allocate(std::size_t bytes);
  static void free(ScratchBlock block, std::size_t bytes);
  void write(ScratchBlock block, const void* data, std::size_t bytes);
  void read(ScratchBlock block, void* data, std::size_t bytes);
  /// Asks the system to start reading a block that will be needed soon.
  static void prefetch(ScratchBlock block, std::size_t bytes);

  /// Gives the disk space back. No block may be in use.
  void close();

  /// Throws the first I/O error. STXXL cannot unwind from one, so its threads only record it, and
  /// whoever takes data from a container checks first.
  void check() const {
    if (failed_.load(std::memory_order_acquire)) throw_failure();
  }

  Count bytes_read() const { return bytes_read_; }
  Count bytes_written() const { return bytes_written_; }

 private:
  friend class ScratchFile;

  [[noreturn]] void throw_failure() const;
  void record_failure(const std::string& folder, int code);
  ScratchFile* next_file();

  ScratchSpace& space_;
  mutable std::mutex mutex_;
  std::vector<std::unique_ptr<ScratchFile>> files_;
  std::size_t next_disk_ = 0;
  std::string failure_;
  std::atomic<bool> failed_{false};
  std::atomic<Count> bytes_read_{0};
  std::atomic<Count> bytes_written_{0};
};

}  // namespace lfrgen
