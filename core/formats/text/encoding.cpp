#include "core/formats/text/encoding.hpp"

#include <iconv.h>

#include <cerrno>

#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

using namespace std::string_view_literals;

bool is_text_byte(char c) {
  return static_cast<unsigned char>(c) >= 0x20 || (c >= '\t' && c <= '\r') || c == 0x1a;
}

/// Whether every other byte from `zeros` on is zero, and the rest is text: UTF-16 without a mark.
bool is_widened(std::string_view start, std::size_t zeros) {
  start = start.substr(0, 64);
  for (std::size_t i = 0; i < start.size(); ++i) {
    if (i % 2 == zeros ? start[i] != 0 : !is_text_byte(start[i])) return false;
  }
  return start.size() >= 4;
}

/// The encoding's name for iconv, or null for one in which ASCII is itself.
const char* wide_encoding(std::string_view start) {
  if (start.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (start.starts_with("\xff\xfe") || is_widened(start, 1)) return "UTF-16LE";
  if (start.starts_with("\xfe\xff") || is_widened(start, 0)) return "UTF-16BE";
  return nullptr;
}

class Transcoder final : public ByteSource {
 public:
  Transcoder(ByteWindow wide, const char* encoding, std::string name)
      : wide_(std::move(wide)),
        encoding_(encoding),
        name_(std::move(name)),
        state_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<std::intptr_t>(state_) == -1)
      fail("this system cannot convert {} from {}", name_, encoding);
  }
  ~Transcoder() override { iconv_close(state_); }

  std::size_t read(std::span<char> out) override {
    const std::string_view in = wide_.peek(4);
    if (in.empty()) return 0;
    char* from = const_cast<char*>(in.data());
    char* to = out.data();
    std::size_t from_left = in.size();
    std::size_t to_left = out.size();
    iconv(state_, &from, &from_left, &to, &to_left);
    if (from_left == in.size())
      refuse("{} is truncated, or is not valid {}. Save it again as UTF-8", name_, encoding_);
    wide_.skip(in.size() - from_left);
    return out.size() - to_left;
  }

 private:
  ByteWindow wide_;
  const char* encoding_;
  std::string name_;
  iconv_t state_;
};

}  // namespace

bool is_wide(std::string_view start) { return wide_encoding(start) != nullptr; }

bool looks_like_text(std::string_view start) {
  start = start.substr(0, 1024);
  return is_wide(start) || std::all_of(start.begin(), start.end(), is_text_byte);
}

bool read_code_page(const char* name, std::span<int, 256> characters) {
  iconv_t state = iconv_open("WCHAR_T", name);
  if (reinterpret_cast<std::intptr_t>(state) == -1) return false;
  bool single_bytes = true;
  for (std::size_t byte = 0; byte < characters.size(); ++byte) {
    auto narrow = static_cast<char>(byte);
    wchar_t wide = 0;
    char* from = &narrow;
    char* to = reinterpret_cast<char*>(&wide);
    std::size_t from_left = 1;
    std::size_t to_left = sizeof wide;
    errno = 0;
    iconv(state, &from, &from_left, &to, &to_left);
    single_bytes &= errno != EINVAL;
    iconv(state, nullptr, nullptr, &to, &to_left);  // Some wait for an accent that may follow.
    characters[byte] = to_left == 0 ? static_cast<int>(wide) : -1;
  }
  iconv_close(state);
  return single_bytes;
}

ByteWindow as_utf8(ByteWindow bytes, const std::string& name) {
  if (const char* encoding = wide_encoding(bytes.peek(64))) {
    bytes = ByteWindow(std::make_unique<Transcoder>(std::move(bytes), encoding, name));
  }
  while (bytes.peek(3).starts_with("\xef\xbb\xbf")) bytes.skip(3);
  return bytes;
}

}  // namespace lfrgen
