#pragma once

#include <vector>

#include "core/formats/files/input_file.hpp"
#include "core/support/error_text.hpp"

namespace lfrgen {

/// Takes the first line off `text`. A line ends in LF, CRLF or CR.
std::string_view take_line(std::string_view& text);

/// The lines of a text file in any common encoding. Every text input is read through this.
class TextFile {
 public:
  static constexpr std::size_t kLongestLine = 1 * kMiB;

  explicit TextFile(InputFile file);
  explicit TextFile(const std::string& path) : TextFile(InputFile(path)) {}

  const std::string& name() const { return name_; }
  /// The number of the line that was read last.
  Count line_number() const { return line_; }

  struct Sample {
    std::vector<std::string> lines;
    bool whole_file = false;
  };
  /// The next few hundred lines, without reading them.
  Sample sample();

  /// Views stay valid until the next call.
  bool next_line(std::string_view& line);
  /// For lines of any length: the rest of one, or a long part of it that ends at a blank.
  bool next_piece(std::string_view& piece, bool& ends_line);
  /// About `bytes` of whole lines, which the caller counts with `count_lines`. Nothing at the end,
  /// and before a line that is too long: `next_line` tells which.
  std::string_view next_lines(std::size_t bytes);
  void count_lines(Count lines) { line_ += lines; }

  /// Refuses the file because of the line that was read last.
  template <class... Args>
  [[noreturn]] void reject(fmt::format_string<Args...> text, Args&&... args) const {
    refuse("{}, line {}: {}", name_, line_, fmt::format(text, std::forward<Args>(args)...));
  }

 private:
  [[noreturn]] void reject_long_line();

  std::string name_;
  ByteWindow text_;
  Count line_ = 0;
  bool inside_line_ = false;
};

}  // namespace lfrgen
