#pragma once

#include <array>
#include <string_view>

#include "core/support/buffer.hpp"

namespace lfrgen {

enum class Compression { kNone, kGzip, kZstd, kBzip2, kXz };

/// With its dot; empty for none.
std::string_view ending_of(Compression compression);
Compression compression_of_path(std::string_view path);
inline constexpr std::string_view kCompressionEndings = ".gz, .zst, .bz2 or .xz";

/// Packs `bytes` as a whole stream of its own, so that threads can work side by side. The result is
/// in `spare`, or is `bytes` itself.
std::string_view compress(Compression compression, std::string_view bytes, Buffer<char>& spare);

/// What one call of `compress` holds while it runs.
std::size_t compressor_memory(Compression compression);

}  // namespace lfrgen
