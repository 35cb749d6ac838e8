#include "core/formats/reading/edge_lists/plain_pairs.hpp"

#include <bit>
#include <charconv>
#include <cstring>

#include "core/formats/files/input_file.hpp"
#include "core/formats/text/fields.hpp"

namespace lfrgen {
namespace {

/// Reads a number of up to ten digits that has no leading zero, eight digits at a time. Anything
/// else gives a value above 2^32.
inline Count take_number(const char*& at) {
  constexpr Count kNotPlain = ~Count{0};
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  word ^= 0x3030303030303030;
  const std::uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
  const int digits = std::countr_zero(others) / 8;
  if (digits == 0 || (*at == '0' && digits > 1)) return kNotPlain;
  word <<= 64 - 8 * digits;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  word = (word * 10000 + (word >> 32)) & 0xffffffff;
  at += digits;
  for (int more = 0; is_digit(*at); ++more) {
    if (more == 2) return kNotPlain;
    word = word * 10 + static_cast<Count>(*at++ - '0');
  }
  return word;
}

/// Takes a number that ends its line, and stops at the line feed.
bool take_weight(const char*& at, const char* end, Buffer<double>& weights) {
  double weight = 0;
  if (!is_digit(*at)) return false;
  const auto [stop, error] = std::from_chars(at, end, weight);
  at = stop + (*stop == '\r' ? 1 : 0);
  if (error != std::errc() || *at != '\n') return false;
  weights.push_back(weight);
  return true;
}

/// Takes the line break, if there is one.
inline bool take_line_end(const char*& at) {
  at += *at == '\r' ? 1 : 0;
  return *at++ == '\n';
}

}  // namespace

void PlainPairs::assign(std::string_view lines) {
  std::copy(lines.begin(), lines.end(), room_for(bytes, lines.size() + ByteWindow::kSlack));
  std::memset(bytes.data() + lines.size(), 0, ByteWindow::kSlack);
  rest = {bytes.data(), lines.size()};
  room_for(arcs, lines.size() / 4 + 1);
}

void PlainPairs::parse_plain(char delimiter, Node limit) {
  const char other = delimiter == kBlanks ? '\t' : delimiter;
  const char* line = rest.data();
  const char* const end = line + rest.size();
  Edge* out = arcs.data();
  Count most = 0;
  kept.clear();
  while (true) {
    const char* at = line;
    const Count from = take_number(at);
    if (from >= limit || (*at != delimiter && *at != other)) break;
    const Count to = take_number(++at);
    if (to >= limit) break;
    bool weighted = false;
    if (keeps_weights) {
      if ((*at != delimiter && *at != other) || !take_weight(++at, end, kept)) break;
    } else if (*at != '\n') {
      if (*at == delimiter || *at == other) {
        weighted = is_digit(*++at);
        if (at[0] == '{' && at[1] == '}') at += 2;
        while (weighted && at < end && *at != '\n' && *at != '\r' && *at != '"') ++at;
      }
      if (*at == '\r') ++at;
      if (*at != '\n') break;
    }
    *out++ = from << 32 | to;
    most = std::max({most, from, to});
    weights += weighted ? 1 : 0;
    line = at + 1;
  }
  plain = static_cast<std::size_t>(out - arcs.data());
  largest = static_cast<Node>(most);
  rest = {line, end};
}

Count PlainPairs::parse_labelled_nodes(char delimiter, bool in_columns) {
  const char other = delimiter == kBlanks ? '\t' : delimiter;
  const auto parts_labels = [&](char c) {
    return c == delimiter || c == other ? in_columns : c == ' ';
  };
  const char* line = rest.data();
  Edge* out = room_for(arcs, rest.size() / 2 + 1);
  Count most = 0;
  Count lines = 0;
  for (;; ++lines) {
    const char* at = line;
    const Count node = take_number(at);
    if (node >= kNoNode || (*at != delimiter && *at != other)) break;
    Edge* next = out;
    Count label = 0;
    do {
      label = take_number(++at);
      *next++ = node << 32 | label;
    } while (*at != '\n' && label < kNoNode && parts_labels(*at) && is_digit(at[1]));
    at += *at == ' ' ? 1 : 0;
    if (label >= kNoNode || !take_line_end(at)) break;
    most = std::max(most, node);
    out = next;
    line = at;
  }
  plain = static_cast<std::size_t>(out - arcs.data());
  largest = static_cast<Node>(most);
  rest = {line, rest.data() + rest.size()};
  return lines;
}

Count PlainPairs::parse_labels() {
  const char* line = rest.data();
  Edge* const out = room_for(arcs, rest.size() / 2 + 1);
  Count lines = 0;
  for (const char* at = line;; line = at, ++lines) {
    const Count label = take_number(at);
    if (label >= kNoNode || !take_line_end(at)) break;
    out[lines] = lines << 32 | label;
  }
  plain = lines;
  rest = {line, rest.data() + rest.size()};
  return lines;
}

}  // namespace lfrgen
