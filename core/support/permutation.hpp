#pragma once

#include <array>
#include <bit>

#include "core/support/random.hpp"
#include "core/support/word.hpp"

namespace lfrgen {

/// A random map x -> (a x + b) mod p for the smallest prime p >= n: the paper's global trade.
class LinearMap {
 public:
  LinearMap() = default;
  LinearMap(Index n, Seed seed);

  /// A map under which the x at any run of consecutive values are spread evenly over [0, p).
  static LinearMap spreading(Index n, Seed seed);

  /// No prime gap below 2^31 is larger than this.
  static constexpr Index kLargestGap = 292;

  Index modulus() const { return prime_; }
  Index operator()(Index x) const { return reduce(times(x, factor_) + offset_); }
  Index inverse(Index y) const { return times(reduce(y + prime_ - offset_), inverse_); }
  /// The value at x + 1, given that at x.
  Index after(Index y) const { return reduce(y + factor_.value); }
  /// inverse(y + 1), given inverse(y).
  Index inverse_after(Index x) const { return reduce(x + inverse_.value); }

 private:
  /// With floor(value 2^32 / p) at hand, a product needs no division.
  struct Factor {
    Index value = 1;
    Index quotient = 0;
  };

  Factor factor(Index value) const {
    return {value, static_cast<Index>((Count{value} << 32) / prime_)};
  }
  void draw(Random& random);
  Index reduce(Index x) const { return std::min(x, x - prime_); }
  Index times(Index x, Factor f) const {
    return reduce(x * f.value - static_cast<Index>(Count{x} * f.quotient >> 32) * prime_);
  }

  Index prime_ = 2;
  Index offset_ = 0;
  Factor factor_;
  Factor inverse_;
};

/// A random-looking permutation of [0, n) without a table: a Feistel network on a grid that is
/// barely larger than n, applied again while the result lies outside.
class Shuffle {
 public:
  Shuffle() = default;
  Shuffle(Index n, Seed seed)
      : size_(n),
        bits_(std::bit_width(n) / 2),
        mask_((Index{1} << bits_) - 1),
        rows_((n + mask_) >> bits_) {
    Random random(seed);
    for (auto& key : keys_) key = random.next();
  }

  Index operator()(Index x) const {
    do {
      Index row = x >> bits_;
      Index column = x & mask_;
      for (std::size_t i = 0; i < keys_.size(); i += 2) {
        column ^= hash(row, i) >> 1 >> (31 - bits_);
        row = wrap(row + row_step(column, i + 1));
      }
      x = row << bits_ | column;
    } while (x >= size_);
    return x;
  }

  Index inverse(Index x) const {
    do {
      Index row = x >> bits_;
      Index column = x & mask_;
      for (std::size_t i = keys_.size(); i > 0; i -= 2) {
        row = wrap(row + rows_ - row_step(column, i - 1));
        column ^= hash(row, i - 2) >> 1 >> (31 - bits_);
      }
      x = row << bits_ | column;
    } while (x >= size_);
    return x;
  }

 private:
  Index hash(Index x, std::size_t key) const {
    const std::uint64_t h = (x + keys_[key]) * kGoldenRatio;
    return static_cast<Index>((h ^ h >> 32) * kGoldenRatio >> 32);
  }
  Index row_step(Index column, std::size_t key) const {
    return static_cast<Index>(Count{hash(column, key)} * rows_ >> 32);
  }
  Index wrap(Index row) const { return std::min(row, row - rows_); }

  Index size_ = 1;
  Index bits_ = 0;
  Index mask_ = 0;
  Index rows_ = 1;
  std::array<std::uint64_t, 4> keys_{};
};

}  // namespace lfrgen
