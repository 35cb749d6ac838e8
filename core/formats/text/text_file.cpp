#include "core/formats/text/text_file.hpp"

#include "core/formats/text/encoding.hpp"

namespace lfrgen {
namespace {

constexpr std::size_t kSampleBytes = 256 * kKiB;
constexpr std::size_t kSampleLines = 1000;

bool ends_line(char c) { return c == '\n' || c == '\r'; }

std::size_t line_length(std::string_view text) {
  return static_cast<std::size_t>(std::find_if(text.begin(), text.end(), ends_line) - text.begin());
}

}  // namespace

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, line_length(text));
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  return line;
}

TextFile::TextFile(InputFile file)
    : name_(file.name), text_(as_utf8(std::move(file.bytes), name_)) {
  if (text_.peek(1024).substr(0, 1024).find('\0') != std::string_view::npos) {
    refuse("{} is not a text file. For a binary graph, pass --input-format binary or thrill",
           name_);
  }
}

TextFile::Sample TextFile::sample() {
  std::string_view text = text_.peek(kSampleBytes).substr(0, kSampleBytes);
  const bool all = text.size() < kSampleBytes;
  Sample sample;
  while (!text.empty() && sample.lines.size() < kSampleLines)
    sample.lines.emplace_back(take_line(text));
  if (text.empty() && !all && sample.lines.size() > 1) sample.lines.pop_back();  // It may be cut.
  sample.whole_file = all && text.empty();
  return sample;
}

bool TextFile::next_piece(std::string_view& piece, bool& ends_line) {
  for (std::size_t wanted = 2;;) {
    const std::string_view window = text_.peek(wanted);
    if (window.empty() && !inside_line_) return false;
    std::string_view rest = window;
    piece = take_line(rest);
    // A CR at the window's end may be half of a CRLF, so a line counts once something follows it.
    ends_line = !rest.empty() || window.size() < wanted;
    if (!ends_line && window.size() <= kLongestLine) {
      wanted = 2 * window.size();
      continue;
    }
    if (!ends_line) {
      const std::size_t blank = piece.find_last_of(" \t");
      if (blank == std::string_view::npos) reject_long_line();
      piece = piece.substr(0, blank + 1);
    }
    text_.skip(ends_line ? window.size() - rest.size() : piece.size());
    if (!std::exchange(inside_line_, !ends_line)) ++line_;
    return true;
  }
}

bool TextFile::next_line(std::string_view& line) {
  bool whole = false;
  if (!next_piece(line, whole)) return false;
  if (!whole) reject_long_line();
  return true;
}

std::string_view TextFile::next_lines(std::size_t bytes) {
  for (;; bytes *= 2) {
    std::string_view lines = text_.peek(bytes + 1);
    if (lines.size() > bytes) {
      const std::size_t last = lines.find_last_of("\r\n", bytes - 1);
      if (last == std::string_view::npos && bytes >= kLongestLine) return {};
      if (last == std::string_view::npos) continue;
      lines = lines.substr(0, last + (lines.substr(last, 2) == "\r\n" ? 2 : 1));
    }
    text_.skip(lines.size());
    return lines;
  }
}

void TextFile::reject_long_line() {
  if (!inside_line_) ++line_;
  reject("the line is longer than {}. Check the file's format and line endings",
         format_bytes(kLongestLine));
}

}  // namespace lfrgen
