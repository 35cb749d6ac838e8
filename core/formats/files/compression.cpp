#include "core/formats/files/compression.hpp"

#include <bzlib.h>
#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include <memory>

#include "core/formats/text/fields.hpp"
#include "core/support/error_text.hpp"
#include "core/support/word.hpp"

namespace lfrgen {
namespace {

std::size_t gzip(std::string_view bytes, std::span<char> out) {
  z_stream stream{};
  if (deflateInit2(&stream, 2, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<Bytef*>(out.data());
  stream.avail_out = static_cast<uInt>(out.size());
  const int status = deflate(&stream, Z_FINISH);
  deflateEnd(&stream);
  if (status != Z_STREAM_END) fail("gzip compression failed");
  return out.size() - stream.avail_out;
}

std::size_t zstd(std::string_view bytes, std::span<char> out) {
  const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(),
                                                                     &ZSTD_freeCCtx);
  if (!context) throw std::bad_alloc();
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1);
  const std::size_t size =
      ZSTD_compress2(context.get(), out.data(), out.size(), bytes.data(), bytes.size());
  if (ZSTD_isError(size) != 0) fail("zstd compression failed: {}", ZSTD_getErrorName(size));
  return size;
}

// Larger blocks and dictionaries than these would gain nothing on one chunk.

std::size_t bzip2(std::string_view bytes, std::span<char> out) {
  auto size = static_cast<unsigned>(out.size());
  char nothing = 0;
  char* const in = bytes.empty() ? &nothing : const_cast<char*>(bytes.data());
  const int status =
      BZ2_bzBuffToBuffCompress(out.data(), &size, in, static_cast<unsigned>(bytes.size()), 3, 0, 0);
  if (status == BZ_MEM_ERROR) throw std::bad_alloc();
  if (status != BZ_OK) fail("bzip2 compression failed");
  return size;
}

std::size_t xz(std::string_view bytes, std::span<char> out) {
  std::size_t size = 0;
  const lzma_ret status = lzma_easy_buffer_encode(
      0, LZMA_CHECK_CRC64, nullptr, reinterpret_cast<const std::uint8_t*>(bytes.data()),
      bytes.size(), reinterpret_cast<std::uint8_t*>(out.data()), &size, out.size());
  if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
  if (status != LZMA_OK) fail("xz compression failed");
  return size;
}

struct Compressor {
  std::string_view ending;
  std::size_t (*pack)(std::string_view bytes, std::span<char> out);
  std::size_t memory;
};

/// In the order of Compression.
constexpr auto kCompressors = std::to_array<Compressor>({{"", nullptr, 0},
                                                         {".gz", gzip, 1536 * kKiB},
                                                         {".zst", zstd, 1536 * kKiB},
                                                         {".bz2", bzip2, 3584 * kKiB},
                                                         {".xz", xz, 3584 * kKiB}});

const Compressor& compressor_of(Compression compression) {
  return kCompressors[static_cast<std::size_t>(compression)];
}

}  // namespace

std::string_view ending_of(Compression compression) { return compressor_of(compression).ending; }

Compression compression_of_path(std::string_view path) {
  const std::string name = lower_case(path);
  for (std::size_t i = 1; i < kCompressors.size(); ++i) {
    if (name.ends_with(kCompressors[i].ending)) return static_cast<Compression>(i);
  }
  return Compression::kNone;
}

std::string_view compress(Compression compression, std::string_view bytes, Buffer<char>& spare) {
  if (compression == Compression::kNone) return bytes;
  // bzip2 may expand most: by a hundredth and 600 bytes.
  room_for(spare, bytes.size() + bytes.size() / 64 + kKiB);
  return {spare.data(), compressor_of(compression).pack(bytes, spare)};
}

std::size_t compressor_memory(Compression compression) { return compressor_of(compression).memory; }

}  // namespace lfrgen
