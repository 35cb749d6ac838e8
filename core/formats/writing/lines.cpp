#include "core/formats/writing/lines.hpp"

#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// Each piece is compressed on its own, so its size is part of the bytes.
constexpr Count kLines = 4096;

struct alignas(128) Piece {
  Count begin = 0;
  std::string text;
  Buffer<char> packed;
  std::string_view bytes;
};

}  // namespace

void write_lines(Index count, Sink& file, FunctionRef<void(Index, std::string&)> line,
                 Compression compression, std::size_t pieces) {
  std::vector<Piece> ring(std::min(pieces, 2 * worker_count()));
  Count next = 0;
  const auto produce = [&](std::size_t token) {
    ring[token].begin = std::exchange(next, next + kLines);
    return ring[token].begin < count;
  };
  const auto transform = [&](std::size_t token) {
    Piece& piece = ring[token];
    piece.text.clear();
    for (Count index = piece.begin; index < std::min<Count>(count, piece.begin + kLines); ++index)
      line(static_cast<Index>(index), piece.text);
    piece.bytes = compress(compression, piece.text, piece.packed);
  };
  ordered_pipeline(ring.size(), produce, transform,
                   [&](std::size_t token) { file.write(ring[token].bytes); });
}

}  // namespace lfrgen
