#pragma once

#include "core/formats/files/input_file.hpp"

namespace lfrgen {

enum class Compression { kNone, kGzip, kZstd };

/// By the first bytes of the file `name`. Refuses archives that are recognised but not supported.
Compression compression_of_content(std::string_view start, const std::string& name);

std::unique_ptr<ByteSource> decompressor(Compression compression, ByteWindow packed,
                                         const std::string& name);

/// Packs `bytes` as a gzip member or a zstd frame of its own, so that threads can work side by
/// side. The result is in `spare`, or is `bytes` itself.
std::string_view compress(Compression compression, std::string_view bytes, Buffer<char>& spare);

/// What one call of `compress` holds while it runs.
inline constexpr std::size_t kCompressorMemory = 1536 * kKiB;

}  // namespace lfrgen
