#pragma once

#include <unistd.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace lfrgen {

/// Owns a file descriptor.
class FileDescriptor {
 public:
  explicit FileDescriptor(int fd = -1) : fd_(fd) {}
  FileDescriptor(FileDescriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
  FileDescriptor& operator=(FileDescriptor&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~FileDescriptor() {
    if (fd_ >= 0) close(fd_);
  }

  int get() const { return fd_; }
  explicit operator bool() const { return fd_ >= 0; }
  /// A name under which the file can be opened or linked, even if it has no other.
  std::string path() const { return "/proc/self/fd/" + std::to_string(fd_); }

 private:
  int fd_;
};

/// A new file in `folder` that has no name, and so vanishes however the process ends. Where the
/// file system cannot do that, the file gets a hidden name, which is stored in `name`. On failure
/// the descriptor is empty and `errno` says why.
FileDescriptor create_unnamed(const std::string& folder, std::string& name);

/// The same with a hidden name in any case.
FileDescriptor create_hidden(const std::string& folder, std::string& name);

// These two wait for a pipe even if its other user has made it non-blocking.

/// The number of bytes read, 0 at the end, or -1 and `errno`.
ssize_t read_some(int file, std::span<char> out);
/// False and `errno` on failure.
bool write_all(int file, std::string_view bytes);

}  // namespace lfrgen
