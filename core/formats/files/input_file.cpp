#include "core/formats/files/input_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstring>

#include "core/formats/files/decompression.hpp"
#include "core/formats/files/digest.hpp"
#include "core/support/error_text.hpp"
#include "core/support/file_descriptor.hpp"

namespace lfrgen {
namespace {

constexpr std::string_view kFirstPart = ".part-00000";

std::string_view why_no_standard_input;

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

std::string first_part(const std::string& path) {
  const std::string part = path + std::string(kFirstPart);
  return !exists(path) && exists(part) ? part : path;
}

class FileSource final : public ByteSource {
 public:
  explicit FileSource(std::string path)
      : path_(std::move(path)), parted_(path_.ends_with(kFirstPart)) {
    open_path();
  }

  std::size_t read(std::span<char> out) override {
    while (true) {
      const ssize_t size = read_some(file_.get(), out);
      if (size > 0) return static_cast<std::size_t>(size);
      if (size == 0 && !open_next_part()) return 0;
      if (size < 0 && errno == EISDIR) refuse("{} is a folder. Name a file in it", path_);
      if (size < 0) fail("cannot read {}: {}", path_, system_message(errno));
    }
  }

 private:
  void open_path() {
    if (!why_no_standard_input.empty() && (path_ == "-" || path_ == "/dev/stdin"))
      refuse("{}. Name a file in place of {}", why_no_standard_input, path_);
    file_ = FileDescriptor(path_ == "-" ? dup(STDIN_FILENO)
                                        : open(path_.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file_) refuse("cannot open {}: {}", path_, system_message(errno));
  }

  std::string part_path(unsigned part) const {
    return fmt::format("{}{:05}", path_.substr(0, path_.size() - 5), part);
  }

  bool open_next_part() {
    if (!parted_) return false;
    if (!exists(part_path(part_ + 1)) && !exists(part_path(part_ + 2))) return false;
    path_ = part_path(++part_);
    open_path();
    return true;
  }

  std::string path_;
  bool parted_;
  unsigned part_ = 0;
  FileDescriptor file_;
};

std::unique_ptr<ByteSource> stored_bytes(const std::string& path, Digest* digest) {
  auto source = std::make_unique<FileSource>(path);
  return digest != nullptr ? digest->tap(std::move(source)) : std::move(source);
}

void refuse_archives(std::string_view start, const std::string& name) {
  using namespace std::string_view_literals;
  // A version and a method below 256 follow.
  if (start.starts_with("PK\x03\x04") && start.size() > 9 && start[5] == 0 && start[9] == 0)
    refuse("{} is a zip archive or a spreadsheet. Unpack it, or save it as CSV", name);
  const std::string_view tar_mark = start.size() > 265 ? start.substr(257, 8) : "";
  if (tar_mark.starts_with("ustar\0"sv) || tar_mark == "ustar  \0"sv)
    refuse("{} is a tar archive. Unpack it with 'tar xf', and name the graph's file", name);
}

}  // namespace

void forbid_standard_input(std::string_view reason) { why_no_standard_input = reason; }

void ByteWindow::fill(std::size_t wanted) {
  if (ended_) return;
  constexpr std::size_t kStep = 64 * kKiB;
  std::memmove(bytes_.data(), bytes_.data() + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  if (bytes_.size() < wanted + kStep + kSlack) bytes_.resize(wanted + kStep + kSlack);
  while (end_ < wanted && !ended_) {
    const std::size_t size =
        source_->read(std::span(bytes_).subspan(end_, bytes_.size() - kSlack - end_));
    ended_ = size == 0;
    end_ += size;
  }
  std::memset(bytes_.data() + end_, 0, kSlack);
}

bool is_stored(const std::string& path) { return exists(first_part(path)); }

InputFile::InputFile(const std::string& path, std::size_t budget, bool may_be_binary,
                     Digest* digest)
    : name(path == "-" ? "standard input" : path),
      first_path(first_part(path)),
      bytes(stored_bytes(first_path, digest)) {
  struct stat status {};
  if (path != "-" && stat(first_path.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
      !first_path.ends_with(kFirstPart)) {
    size_hint = static_cast<Count>(status.st_size);
  }
  const Compression compression = compression_of_content(bytes.peek(16));
  const bool doubtful = may_be_binary && compression_of_path(path) == Compression::kNone;
  if (compression != Compression::kNone && (!doubtful || starts_to_unpack(compression, bytes))) {
    bytes = ByteWindow(decompressor(compression, std::move(bytes), name, budget));
    size_hint *= 16;
  }
  refuse_archives(bytes.peek(512), name);
}

}  // namespace lfrgen
