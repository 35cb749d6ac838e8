#include "core/support/descriptor.hpp"

#include <fcntl.h>

#include <atomic>
#include <cerrno>

#include "core/support/error_text.hpp"

namespace lfrgen {

Descriptor create_unnamed(const std::string& folder, std::string& name) {
  Descriptor file(open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666));
  if (file || (errno != EOPNOTSUPP && errno != EISDIR)) return file;
  static std::atomic<unsigned> serial{0};
  for (int attempt = 0; attempt < 1000; ++attempt) {
    const std::string candidate = fmt::format("{}/.lfrgen-{}-{}", folder, getpid(), serial++);
    file = Descriptor(open(candidate.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666));
    if (file) name = candidate;
    if (file || errno != EEXIST) break;
  }
  return file;
}

}  // namespace lfrgen
