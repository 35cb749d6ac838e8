// Rows of bits. Highway compiles this once for each instruction set, since the baseline x86-64 can
// neither count bits nor deposit them.
#if defined(LFRGEN_BIT_ROWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LFRGEN_BIT_ROWS_INL
#undef LFRGEN_BIT_ROWS_INL
#else
#define LFRGEN_BIT_ROWS_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstring>
#include <span>

#include "randomization/in_memory/cell_table.hpp"

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

HWY_INLINE Index ones_in(Word word) { return static_cast<Index>(std::popcount(word)); }

/// The lowest of `bits`, at the places of the ones in `mask`. Highway has no name for this.
HWY_INLINE Word deposit(Word bits, Word mask) {
#if HWY_ARCH_X86_64 && HWY_TARGET <= HWY_AVX2
  return _pdep_u64(bits, mask);
#else
  Word word = 0;
  for (; mask != 0; mask &= mask - 1, bits >>= 1) word |= mask & -mask & -(bits & 1);
  return word;
#endif
}

/// The bits of a row's word `index` that are for columns before `column`.
HWY_INLINE Word before(Node column, Index index) {
  return index < column / 64 ? ~Word{0} : index == column / 64 ? bit_of(column) - 1 : 0;
}

/// Lists the ones of a row a byte at a time, since the end of a loop over a word's ones would be
/// mispredicted.
class Columns {
 public:
  using Column = std::uint16_t;

  static constexpr Index kMostWords = (1U << 16) / 64;

  explicit Columns(Index words) : filled_(words + 1), columns_(64 * std::size_t{words} + 8) {}

  /// Those in [begin, end), within the first kMostWords.
  HWY_INLINE std::span<const Column> of(const Word* row, Node begin, Node end) {
    Index* const filled = filled_.data();
    Index count = 0;
    for (Index i = begin / 64; 64 * i < end; ++i) {
      filled[count] = i;
      count += row[i] != 0 ? 1 : 0;
    }
    Column* out = columns_.data();
    for (const Index i : std::span(filled, count))
      out = append(row[i] & before(end, i) & ~before(begin, i), 64 * i, out);
    return {columns_.data(), out};
  }

  /// Visits those from `begin` on, in any number of words.
  template <class Visit>
  HWY_INLINE void for_each(const Word* row, Node begin, Index words, Visit visit) {
    for (Index at = 0; at < words; at += kMostWords, begin = 0) {
      for (const Node column : of(row + at, begin, 64 * std::min(words - at, kMostWords)))
        visit(64 * at + column);
    }
  }

 private:
  /// For each byte, the places of its ones as two words of four columns.
  static constexpr auto kPlaces = [] {
    std::array<std::array<Word, 2>, 256> places{};
    for (unsigned byte = 0; byte < places.size(); ++byte) {
      for (unsigned bits = byte, i = 0; bits != 0; bits &= bits - 1, ++i)
        places[byte][i / 4] |= static_cast<Word>(std::countr_zero(bits)) << 16 * (i % 4);
    }
    return places;
  }();

  static HWY_INLINE Column* append(Word word, Node first_column, Column* out) {
    constexpr Word kEach = 0x0001000100010001;
    const hn::CappedTag<Word, 2> d;
    auto firsts = hn::Set(d, first_column * kEach);
#pragma GCC unroll 8
    for (int i = 0; i < 8; ++i, word >>= 8) {
      for (std::size_t at = 0; at < 2; at += hn::Lanes(d)) {
        std::array<Word, 2> columns;
        hn::StoreU(hn::Add(hn::LoadU(d, &kPlaces[word % 256][at]), firsts), d, columns.data());
        std::memcpy(out + 4 * at, columns.data(), sizeof(Word) * hn::Lanes(d));
      }
      out += ones_in(word % 256);
      firsts = hn::Add(firsts, hn::Set(d, 8 * kEach));
    }
    return out;
  }

  Buffer<Index> filled_;
  Buffer<Column> columns_;
};

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
