#pragma once

#include <array>
#include <bit>

#include "core/graph/edge.hpp"
#include "core/support/random.hpp"

namespace lfrgen {

/// A random map x -> (a x + b) mod p for the smallest prime p >= n: the paper's global trade.
class LinearMap {
 public:
  LinearMap() = default;
  LinearMap(Node n, Seed seed);

  /// A map under which the x at any run of consecutive values are spread evenly over [0, p).
  static LinearMap spreading(Node n, Seed seed);

  /// No prime gap below 2^31 is larger than this.
  static constexpr Node kLargestGap = 292;

  Node modulus() const { return prime_; }
  Node operator()(Node x) const { return reduce(times(x, factor_) + offset_); }
  Node inverse(Node y) const { return times(reduce(y + prime_ - offset_), inverse_); }
  /// inverse(y + 1), given inverse(y).
  Node inverse_after(Node x) const { return reduce(x + inverse_.value); }

 private:
  /// With floor(value 2^32 / p) at hand, a product needs no division.
  struct Factor {
    Node value = 1;
    Node quotient = 0;
  };

  Factor factor(Node value) const {
    return {value, static_cast<Node>((Count{value} << 32) / prime_)};
  }
  void draw(Random& random);
  Node reduce(Node x) const { return std::min(x, x - prime_); }
  Node times(Node x, Factor f) const {
    return reduce(x * f.value - static_cast<Node>(Count{x} * f.quotient >> 32) * prime_);
  }

  Node prime_ = 2;
  Node offset_ = 0;
  Factor factor_;
  Factor inverse_;
};

/// A random-looking permutation of [0, n) without a table: a Feistel network on a grid that is
/// barely larger than n, applied again while the result lies outside.
class Shuffle {
 public:
  Shuffle() = default;
  Shuffle(Node n, Seed seed)
      : size_(n),
        bits_(std::bit_width(n) / 2),
        mask_((Node{1} << bits_) - 1),
        rows_((n + mask_) >> bits_) {
    Random random(seed);
    for (auto& key : keys_) key = random.next();
  }

  Node operator()(Node x) const {
    do {
      Node row = x >> bits_;
      Node column = x & mask_;
      for (std::size_t i = 0; i < keys_.size(); i += 2) {
        column ^= hash(row, i) >> 1 >> (31 - bits_);
        row = wrap(row + row_step(column, i + 1));
      }
      x = row << bits_ | column;
    } while (x >= size_);
    return x;
  }

  Node inverse(Node x) const {
    do {
      Node row = x >> bits_;
      Node column = x & mask_;
      for (std::size_t i = keys_.size(); i > 0; i -= 2) {
        row = wrap(row + rows_ - row_step(column, i - 1));
        column ^= hash(row, i - 2) >> 1 >> (31 - bits_);
      }
      x = row << bits_ | column;
    } while (x >= size_);
    return x;
  }

 private:
  Node hash(Node x, std::size_t key) const {
    const std::uint64_t h = (x + keys_[key]) * kGoldenRatio;
    return static_cast<Node>((h ^ h >> 32) * kGoldenRatio >> 32);
  }
  Node row_step(Node column, std::size_t key) const {
    return static_cast<Node>(Count{hash(column, key)} * rows_ >> 32);
  }
  Node wrap(Node row) const { return std::min(row, row - rows_); }

  Node size_ = 1;
  Node bits_ = 0;
  Node mask_ = 0;
  Node rows_ = 1;
  std::array<std::uint64_t, 4> keys_{};
};

}  // namespace lfrgen
