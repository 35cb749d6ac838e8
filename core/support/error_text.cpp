#include "core/support/error_text.hpp"

#include <system_error>

#include "core/support/word.hpp"

namespace lfrgen {

std::string format_bytes(std::uint64_t bytes) {
  if (bytes < kMiB) return fmt::format("{}KiB", divide_up(bytes, kKiB));
  if (bytes < 10240 * kMiB) return fmt::format("{}MiB", divide_up(bytes, kMiB));
  return fmt::format("{}GiB", divide_up(bytes, 1024 * kMiB));
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::string shown = "'";
  for (const char c : text.substr(0, kLongest)) {
    const auto byte = static_cast<unsigned char>(c);
    shown += (byte < 0x20 && c != '\t') || byte == 0x7f ? '?' : c;
  }
  return shown + (text.size() > kLongest ? "...'" : "'");
}

std::string listed(std::span<const std::string_view> words, std::string_view conjunction) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const bool joined = i + 1 == words.size() && !conjunction.empty();
    if (i > 0) text += joined ? fmt::format(" {} ", conjunction) : ", ";
    text += words[i];
  }
  return text;
}

std::string system_message(int code) { return std::generic_category().message(code); }

}  // namespace lfrgen
