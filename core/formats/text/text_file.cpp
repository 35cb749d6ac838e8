#include "core/formats/text/text_file.hpp"

#include "core/formats/text/encoding.hpp"
#include "core/formats/text/fields.hpp"

namespace lfrgen {
namespace {

constexpr std::size_t kSampleBytes = 256 * kKiB;
constexpr std::size_t kSampleLines = 1000;

bool ends_line(char c) { return c == '\n' || c == '\r'; }

std::size_t line_length(std::string_view text) {
  return static_cast<std::size_t>(std::find_if(text.begin(), text.end(), ends_line) - text.begin());
}

/// Where a line that is too long can be cut.
std::size_t last_separator(std::string_view text, std::string_view separators,
                           bool outside_quotes) {
  if (!outside_quotes || text.find('"') == std::string_view::npos)
    return text.find_last_of(separators);
  std::size_t last = std::string_view::npos;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    quoted ^= text[i] == '"';
    if (!quoted && separators.find(text[i]) != std::string_view::npos) last = i;
  }
  return last;
}

}  // namespace

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, line_length(text));
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  return line;
}

TextFile::TextFile(InputFile file)
    : name_(file.name),
      transcoded_(is_wide(file.bytes.peek(64))),
      text_(as_utf8(std::move(file.bytes), name_)) {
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
  if (text.empty() && !all) {  // The last line may be cut.
    std::string& last = sample.lines.back();
    const bool has_others =
        sample.content().size() > 1 || (sample.lines.size() > 1 && is_comment(last));
    has_others ? sample.lines.pop_back()
               : last.resize(std::min(last_separator(last, " \t,;", true), last.size()));
  }
  sample.whole_file = all && text.empty();
  return sample;
}

std::vector<std::string_view> TextFile::Sample::content() const {
  std::vector<std::string_view> found;
  for (const std::string& line : lines) {
    if (!trimmed(line).empty() && !is_comment(line)) found.emplace_back(line);
  }
  return found;
}

TextFile::Sample TextFile::sample_of_content() {
  for (std::string_view line;;) {
    Sample next = sample();
    if (next.whole_file || !next.content().empty()) return next;
    for (std::size_t i = 0; i < next.lines.size(); ++i) next_line(line);
  }
}

bool TextFile::next_raw_piece(Piece& piece, std::optional<char> delimiter) {
  for (std::size_t wanted = 2;;) {
    const std::string_view window = text_.peek(wanted);
    if (window.empty() && !inside_line_) return false;
    std::string_view rest = window;
    piece.text = take_line(rest);
    // A CR at the window's end may be half of a CRLF, so a line counts once something follows it.
    piece.ends_line = !rest.empty() || window.size() < wanted;
    if (!piece.ends_line && window.size() <= kLongestLine) {
      wanted = 2 * window.size();
      continue;
    }
    if (!piece.ends_line) {
      const std::string separators =
          delimiter.value_or(kBlanks) == kBlanks ? " \t" : std::string(1, *delimiter);
      const std::size_t cut = last_separator(piece.text, separators, delimiter.has_value());
      if (cut == std::string_view::npos) reject_long_line();
      piece.text = piece.text.substr(0, cut + 1);
    }
    text_.skip(piece.ends_line ? window.size() - rest.size() : piece.text.size());
    piece.starts_line = !std::exchange(inside_line_, !piece.ends_line);
    line_ += piece.starts_line ? 1 : 0;
    return true;
  }
}

bool TextFile::next_piece(Piece& piece, std::optional<char> delimiter) {
  for (bool comment = false; next_raw_piece(piece, delimiter);) {
    if (piece.starts_line) comment = is_comment(piece.text);
    if (!comment) return true;
  }
  return false;
}

bool TextFile::next_line(std::string_view& line) {
  Piece piece;
  if (!next_raw_piece(piece)) return false;
  if (!piece.ends_line) reject_long_line();
  line = piece.text;
  return true;
}

std::string_view TextFile::next_bytes() {
  const std::string_view bytes = text_.peek(1);
  text_.skip(bytes.size());
  return bytes;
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
