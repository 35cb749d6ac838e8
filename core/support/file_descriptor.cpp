#include "core/support/file_descriptor.hpp"

#include <fcntl.h>
#include <poll.h>

#include <atomic>
#include <cerrno>

#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

/// After a failed call: waits until another is worth trying, or returns false.
bool await(int file, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd watched{file, event, 0};
  return poll(&watched, 1, -1) >= 0 || errno == EINTR;
}

}  // namespace

FileDescriptor create_unnamed(const std::string& folder, std::string& name) {
  FileDescriptor file(open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666));
  if (file || (errno != EOPNOTSUPP && errno != EISDIR)) return file;
  return create_hidden(folder, name);
}

FileDescriptor create_hidden(const std::string& folder, std::string& name) {
  FileDescriptor file;
  static std::atomic<unsigned> serial{0};
  for (int attempt = 0; attempt < 1000; ++attempt) {
    const std::string candidate = fmt::format("{}/.lfrgen-{}-{}", folder, getpid(), serial++);
    file = FileDescriptor(open(candidate.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666));
    if (file) name = candidate;
    if (file || errno != EEXIST) break;
  }
  return file;
}

ssize_t read_some(int file, std::span<char> out) {
  while (true) {
    const ssize_t size = read(file, out.data(), out.size());
    if (size >= 0 || !await(file, POLLIN)) return size;
  }
}

bool write_all(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t size = write(file, bytes.data(), bytes.size());
    if (size < 0 && !await(file, POLLOUT)) return false;
    if (size > 0) bytes.remove_prefix(static_cast<std::size_t>(size));
  }
  return true;
}

}  // namespace lfrgen
