#pragma once

#include "core/formats/text/fields.hpp"
#include "core/formats/text/text_file.hpp"

// For METIS and Matrix Market, whose lines are numbers between blanks.

namespace lfrgen {

/// Takes the next word off `text`. It is empty at the end.
inline std::string_view take_word(std::string_view& text) {
  const auto is_blank = [](char c) { return static_cast<unsigned char>(c) <= ' ' && c != 0; };
  const char* const end = text.data() + text.size();
  const char* const begin = std::find_if_not(text.data(), end, is_blank);
  text = {std::find_if(begin, end, is_blank), end};
  return {begin, text.data()};
}

/// The next line that is neither empty nor a comment.
inline bool next_content(TextFile& file, std::string_view& line) {
  while (file.next_line(line)) {
    if (!trimmed(line).empty() && !is_comment(line)) return true;
  }
  return false;
}

/// A whole number from `low` to `high`, which messages call `what`.
inline Count expect_number(const TextFile& file, std::string_view word, Count low, Count high,
                           std::string_view what) {
  const auto value = parse_whole(word);
  if (value && *value >= low && *value <= high) return *value;
  file.reject("expected {} from {} to {}, found {}", what, low, high,
              word.empty() ? "nothing" : excerpt(word));
}

}  // namespace lfrgen
