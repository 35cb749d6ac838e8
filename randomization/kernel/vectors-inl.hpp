// Vector loops over rows of positions. Highway compiles this once for each instruction set.
#if defined(LFRGEN_VECTORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LFRGEN_VECTORS_INL
#undef LFRGEN_VECTORS_INL
#else
#define LFRGEN_VECTORS_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <limits>

#include "randomization/kernel/kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Positions = hn::CappedTag<Position, 16>;
using Keys = hn::RebindToSigned<Positions>;
using PositionVector = hn::Vec<Positions>;
using Key = std::int32_t;

inline constexpr Key kLargestKey = std::numeric_limits<Key>::max();

HWY_INLINE std::size_t lanes() { return hn::Lanes(Positions()); }

/// The next positions of a row with `left` more in it. Lanes past its end repeat the first
/// position.
HWY_INLINE PositionVector load_row(const Position* row, std::size_t left) {
#ifdef __SANITIZE_THREAD__
  // The lanes past the end belong to a row that another thread may be filling.
  Position own[16] = {};
  std::copy_n(row, std::min(left, lanes()), own);
  row = own;
#endif
  const Positions d;
  return hn::IfThenElse(hn::FirstN(d, std::min(left, lanes())), hn::LoadU(d, row),
                        hn::Set(d, *row));
}

/// The same where the lanes past the end may hold anything.
HWY_INLINE PositionVector load_positions(const Position* row, [[maybe_unused]] std::size_t left) {
#ifdef __SANITIZE_THREAD__
  return load_row(row, left);
#else
  return hn::LoadU(Positions(), row);
#endif
}

HWY_INLINE void copy_row(const Position* row, std::size_t size, Position* out) {
  for (std::size_t i = 0; i < size; i += lanes()) {
    hn::StoreU(load_positions(row + i, size - i), Positions(), out + i);
  }
}

HWY_INLINE void store_messages(PositionVector a, PositionVector b, Message* out) {
  static_assert(std::endian::native == std::endian::little);
  const Positions d;
  hn::StoreInterleaved2(hn::Max(a, b), hn::Min(a, b), d, reinterpret_cast<Position*>(out));
}

/// Writes the messages for the edges between `owner` and a row.
HWY_INLINE Message* send_row(const Position* row, std::size_t size, Position owner, Message* out) {
  const PositionVector owners = hn::Set(Positions(), owner);
  for (std::size_t i = 0; i < size; i += lanes()) {
    store_messages(load_positions(row + i, size - i), owners, out + i);
  }
  return out + size;
}

/// The index of the first position below `bound` from index `from` on, or `size`.
HWY_INLINE std::size_t find_below(const Position* row, std::size_t from, std::size_t size,
                                  Position bound) {
  const Positions d;
  for (std::size_t i = from; i < size; i += lanes()) {
    const auto lane = hn::FindFirstTrue(d, hn::Lt(load_row(row + i, size - i), hn::Set(d, bound)));
    if (lane >= 0) return i + static_cast<std::size_t>(lane);
  }
  return size;
}

/// Adds one to the lanes in the mask.
HWY_INLINE hn::Vec<Keys> count_where(hn::Mask<Keys> mask, hn::Vec<Keys> counts) {
#if HWY_TARGET <= HWY_AVX3
  return hn::IfThenElse(mask, hn::Add(counts, hn::Set(Keys(), 1)), counts);
#else
  return hn::Sub(counts, hn::VecFromMask(Keys(), mask));  // The mask is a vector already.
#endif
}

/// Counts in `ranks`, for the `Vectors` vectors at `own`, how many of `size` keys are smaller.
template <std::size_t Vectors>
HWY_INLINE void rank_vectors(const Key* own, const Key* keys, std::size_t size, Key* ranks) {
  const Keys k;
  const auto load = [&](std::size_t v)
                        HWY_ATTR { return hn::LoadU(k, own + std::min(v, Vectors - 1) * lanes()); };
  const auto count = [&](auto& rank, auto vector, auto key)
                         HWY_ATTR { rank = count_where(hn::Gt(vector, key), rank); };
  const auto own0 = load(0);
  const auto own1 = load(1);
  const auto own2 = load(2);
  auto rank0 = hn::Zero(k);
  auto rank1 = rank0;
  auto rank2 = rank0;
  // The keys are padded with the largest, which counts for nothing. Long steps are fewer jumps.
  const std::size_t step = std::min<std::size_t>(Vectors == 1 ? 16 : 8, lanes());
  for (std::size_t i = 0; i < size; i += step) {
    for (std::size_t j = 0; j < step; ++j) {
      const auto key = hn::Set(k, keys[i + j]);
      count(rank0, own0, key);
      if constexpr (Vectors > 1) count(rank1, own1, key);
      if constexpr (Vectors > 2) count(rank2, own2, key);
    }
  }
  hn::StoreU(rank0, k, ranks);
  if constexpr (Vectors > 1) hn::StoreU(rank1, k, ranks + lanes());
  if constexpr (Vectors > 2) hn::StoreU(rank2, k, ranks + 2 * lanes());
}

/// Ranks a few padded keys by comparing all pairs, without jumps.
HWY_INLINE void rank_keys(const Key* keys, std::size_t size, Key* ranks) {
  std::size_t i = 0;
  for (; i + 2 * lanes() < size; i += 3 * lanes()) rank_vectors<3>(keys + i, keys, size, ranks + i);
  if (i + lanes() < size) {
    rank_vectors<2>(keys + i, keys, size, ranks + i);
  } else if (i < size) {
    rank_vectors<1>(keys + i, keys, size, ranks + i);
  }
}

HWY_INLINE void store_padded(PositionVector vector, std::size_t left, Key* keys) {
  const Keys k;
  hn::StoreU(hn::IfThenElse(hn::FirstN(k, std::min(left, lanes())), hn::BitCast(k, vector),
                            hn::Set(k, kLargestKey)),
             k, keys);
}

/// Copies a row to `hits` and `misses`, in order, by a test of its vectors. Returns the number of
/// hits. Both outputs need a vector's room to spare.
template <class Test>
HWY_INLINE std::size_t split_row(const Position* row, std::size_t size, Position* hits,
                                 Position* misses, const Test& test) {
  const Positions d;
  std::size_t found = 0;
  for (std::size_t i = 0; i < size; i += lanes()) {
    const PositionVector positions = load_row(row + i, size - i);
    const auto hit = test(positions);
    hn::StoreU(hn::Compress(positions, hn::Not(hit)), d, misses + i - found);
    hn::StoreU(hn::Compress(positions, hit), d, hits + found);
    found += hn::CountTrue(d, hn::And(hit, hn::FirstN(d, std::min(size - i, lanes()))));
  }
  return found;
}

/// One of a family of bijections that look random. The seed's lower half is added before.
HWY_INLINE PositionVector scramble(PositionVector x, Seed seed) {
  const Positions d;
  x = hn::Mul(hn::Xor(x, hn::ShiftRight<16>(x)), hn::Set(d, 0x85ebca6bU));
  x = hn::Add(hn::Xor(x, hn::ShiftRight<15>(x)),
              hn::Set(d, static_cast<Position>(seed.bits() >> 32)));
  x = hn::Mul(x, hn::Set(d, 0xc2b2ae35U));
  return hn::Mul(hn::Xor(x, hn::ShiftRight<15>(x)), hn::Set(d, 0x9e3779b1U));
}

/// Gives each position a key, and no two the same. Pads with the largest key.
HWY_INLINE void make_keys(const Position* positions, std::size_t size, Position first, Seed seed,
                          Key* keys) {
  const Positions d;
  const PositionVector offset = hn::Set(d, static_cast<Position>(seed.bits()) - first);
  for (std::size_t i = 0; i < size; i += lanes()) {
    store_padded(scramble(hn::Add(load_positions(positions + i, size - i), offset), seed), size - i,
                 keys + i);
  }
}

/// A threshold with exactly `wanted` of the keys below it, 0 < wanted < size. The keys are uniform,
/// so interpolation needs few counting passes.
HWY_INLINE Key find_threshold(const Key* keys, std::size_t size, std::size_t wanted) {
  const Keys d;
  const auto target = static_cast<std::int64_t>(wanted);
  std::int64_t low = std::numeric_limits<Key>::min();
  std::int64_t high = std::int64_t{kLargestKey} + 1;
  std::int64_t below_low = 0;
  auto below_high = static_cast<std::int64_t>(size);
  while (true) {
    const float part =
        static_cast<float>(target - below_low) / static_cast<float>(below_high - below_low);
    const auto step = static_cast<std::int64_t>(part * static_cast<float>(high - low));
    const std::int64_t guess = std::clamp(low + step, low + 1, high - 1);
    const auto guesses = hn::Set(d, static_cast<Key>(guess));
    std::size_t count = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < size; i += lanes()) {
      count += hn::CountTrue(d, hn::Lt(hn::LoadU(d, keys + i), guesses));
    }
    if (count == wanted) return static_cast<Key>(guess);
    const std::int64_t too_low = -static_cast<std::int64_t>(count < wanted);  // All ones or none.
    const auto counted = static_cast<std::int64_t>(count);
    low += (guess - low) & too_low;
    below_low += (counted - below_low) & too_low;
    high += (guess - high) & ~too_low;
    below_high += (counted - below_high) & ~too_low;
  }
}

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
