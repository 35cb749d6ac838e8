#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

namespace lfrgen {

class Digest;

class ByteSource {
 public:
  virtual ~ByteSource() = default;
  /// Fills a prefix of `out`, which has at least 16 bytes, and returns its length: 0 only at the
  /// end.
  virtual std::size_t read(std::span<char> out) = 0;
};

/// A window on a byte source.
class ByteWindow {
 public:
  /// This many zero bytes follow the window, so a parser may load words near its end.
  static constexpr std::size_t kSlack = 32;

  explicit ByteWindow(std::unique_ptr<ByteSource> source)
      : source_(std::move(source)), bytes_(kSlack, 0) {}

  /// All that is buffered: at least `wanted` bytes, or else all that is left.
  std::string_view peek(std::size_t wanted) {
    if (end_ - begin_ < wanted) fill(wanted);
    return {bytes_.data() + begin_, end_ - begin_};
  }
  void skip(std::size_t bytes) { begin_ += bytes; }

 private:
  void fill(std::size_t wanted);

  std::unique_ptr<ByteSource> source_;
  Buffer<char> bytes_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool ended_ = false;
};

/// Whether there is such a file, whole or in parts.
bool is_stored(const std::string& path);

/// The content of a file, with any compression undone. `-` is standard input, and
/// `NAME.part-00000`, `NAME.part-00001`, ... count as one file under the first name or as `NAME`.
struct InputFile {
  static constexpr std::size_t kNoBudget = ~std::size_t{0};

  /// A large window of compression has to fit `budget`. Content that `may_be_binary` can start like
  /// an archive by chance. `digest` sees the bytes as they are stored.
  explicit InputFile(const std::string& path, std::size_t budget = kNoBudget,
                     bool may_be_binary = false, Digest* digest = nullptr);

  /// For messages.
  std::string name;
  /// The name that says most about the format.
  std::string first_path;
  /// An upper estimate of the content's size, or 0 for a pipe.
  Count size_hint = 0;
  ByteWindow bytes;
};

/// For the whole process, before any job. `reason` has to last.
void forbid_standard_input(std::string_view reason);

}  // namespace lfrgen
