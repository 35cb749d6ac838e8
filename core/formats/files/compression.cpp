#include "core/formats/files/compression.hpp"

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

using namespace std::string_view_literals;

constexpr int kGzipWindow = 15 + 16;

/// What gzip and zstd share: any number of members, the last of which must be whole.
class Decompressor : public ByteSource {
 public:
  Decompressor(ByteWindow packed, std::string name)
      : packed_(std::move(packed)), name_(std::move(name)) {}

  std::size_t read(std::span<char> out) final {
    while (true) {
      const std::string_view in = packed_.peek(1);
      if (in.empty() && whole_) return 0;
      const Step step = unpack(in, out);
      packed_.skip(step.consumed);
      whole_ = step.member_ended;
      if (step.produced > 0) return step.produced;
      if (in.empty() && !whole_)
        refuse("{} is truncated: its compressed data ends early. Copy it again", name_);
    }
  }

 protected:
  struct Step {
    std::size_t consumed;
    std::size_t produced;
    bool member_ended;
  };

  virtual Step unpack(std::string_view in, std::span<char> out) = 0;
  [[noreturn]] void corrupt(const char* why) const {
    refuse("{} cannot be decompressed: {}. Copy it again", name_,
           why != nullptr ? why : "corrupt data");
  }

 private:
  ByteWindow packed_;
  std::string name_;
  bool whole_ = false;
};

void point_at(z_stream& stream, std::string_view in, std::span<char> out) {
  stream.next_in = reinterpret_cast<const Bytef*>(in.data());
  stream.avail_in = static_cast<uInt>(in.size());
  stream.next_out = reinterpret_cast<Bytef*>(out.data());
  stream.avail_out = static_cast<uInt>(out.size());
}

class Gunzip final : public Decompressor {
 public:
  Gunzip(ByteWindow packed, const std::string& name) : Decompressor(std::move(packed), name) {
    if (inflateInit2(&stream_, kGzipWindow) != Z_OK) throw std::bad_alloc();
  }
  ~Gunzip() override { inflateEnd(&stream_); }

 private:
  Step unpack(std::string_view in, std::span<char> out) override {
    point_at(stream_, in, out);
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) corrupt(stream_.msg);
    if (status == Z_STREAM_END) inflateReset(&stream_);
    return {in.size() - stream_.avail_in, out.size() - stream_.avail_out, status == Z_STREAM_END};
  }

  z_stream stream_{};
};

class Unzstd final : public Decompressor {
 public:
  using Decompressor::Decompressor;

 private:
  Step unpack(std::string_view in, std::span<char> out) override {
    if (!stream_) throw std::bad_alloc();
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t status = ZSTD_decompressStream(stream_.get(), &to, &from);
    if (ZSTD_isError(status) != 0) corrupt(ZSTD_getErrorName(status));
    return {from.pos, to.pos, status == 0};
  }

  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> stream_{ZSTD_createDCtx(), &ZSTD_freeDCtx};
};

std::size_t gzip(std::string_view bytes, std::span<char> out) {
  z_stream stream{};
  if (deflateInit2(&stream, 2, Z_DEFLATED, kGzipWindow, 8, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  point_at(stream, bytes, out);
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

}  // namespace

Compression compression_of_content(std::string_view start, const std::string& name) {
  if (start.starts_with("\x1f\x8b\x08")) return Compression::kGzip;
  if (start.starts_with("\x28\xb5\x2f\xfd") || start.starts_with("\x50\x2a\x4d\x18"))
    return Compression::kZstd;
  const bool bzip2 =
      start.size() >= 10 && start.starts_with("BZh") && start.substr(4, 6) == "1AY&SY";
  if (bzip2 || start.starts_with("\xfd\x37zXZ\0"sv)) {
    refuse(
        "{} is packed with bzip2 or xz. Unpack it, or pipe it in as -; gzip and zstd are read "
        "directly",
        name);
  }
  if (start.starts_with("PK\x03\x04")) {
    refuse("{} is a zip archive or a spreadsheet. Unpack it, or save it as CSV", name);
  }
  return Compression::kNone;
}

std::unique_ptr<ByteSource> decompressor(Compression compression, ByteWindow packed,
                                         const std::string& name) {
  if (compression == Compression::kGzip) return std::make_unique<Gunzip>(std::move(packed), name);
  return std::make_unique<Unzstd>(std::move(packed), name);
}

std::string_view compress(Compression compression, std::string_view bytes, Buffer<char>& spare) {
  if (compression == Compression::kNone) return bytes;
  room_for(spare, ZSTD_compressBound(bytes.size()) + 64);
  return {spare.data(),
          compression == Compression::kGzip ? gzip(bytes, spare) : zstd(bytes, spare)};
}

}  // namespace lfrgen
