#pragma once

#include "core/formats/files/input_file.hpp"

namespace lfrgen {

/// Whether a file that starts like this is text, in any encoding that `as_utf8` knows.
bool looks_like_text(std::string_view start);

/// Whether it is UTF-16 or UTF-32.
bool is_wide(std::string_view start);

/// Drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. Other bytes pass as they are.
ByteWindow as_utf8(ByteWindow bytes, const std::string& name);

/// Fills in the Unicode character of each byte of a code page, or -1. False if it is not one.
bool read_code_page(const char* name, std::span<int, 256> characters);

}  // namespace lfrgen
