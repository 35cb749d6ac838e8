#pragma once

#include <cstdint>
#include <span>
#include <utility>

namespace lfrgen {

/// A bijective 64-bit mixer, with the constants of SplitMix64.
constexpr std::uint64_t mix(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

inline constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;

/// Maps a random word to [0, bound), with a relative bias of at most bound / 2^64.
constexpr std::uint64_t scale(std::uint64_t word, std::uint64_t bound) {
  return static_cast<std::uint64_t>((static_cast<__uint128_t>(word) * bound) >> 64);
}

/// A node in a tree of independent seeds. Every task takes the branch that names it, so no
/// result depends on which thread ran what. A branch is an index, or a value of its owner's
/// enumeration. Changing such a value changes the graphs of released seeds.
class Seed {
 public:
  constexpr explicit Seed(std::uint64_t value) : bits_(mix(value + kGoldenRatio)) {}
  constexpr Seed split(std::uint64_t branch) const { return Seed(bits_ + branch * kGoldenRatio); }
  constexpr std::uint64_t bits() const { return bits_; }

 private:
  std::uint64_t bits_;
};

/// SplitMix64. The standard library's distributions differ between versions, so they are not used.
class Random {
 public:
  constexpr explicit Random(Seed seed) : state_(mix(seed.bits())) {}
  constexpr std::uint64_t next() { return mix(state_ += kGoldenRatio); }
  /// What this will be after so many calls of `next`.
  constexpr Random after(std::uint64_t calls) const {
    Random later = *this;
    later.state_ += calls * kGoldenRatio;
    return later;
  }
  constexpr bool coin() { return next() >> 63 != 0; }
  /// Uniform in [0, 1).
  constexpr double unit() { return static_cast<double>(next() >> 11) * 0x1p-53; }

  /// Uniform in [0, bound).
  template <class Integer>
  constexpr Integer below(Integer bound) {
    return static_cast<Integer>(scale(next(), bound));
  }

 private:
  std::uint64_t state_;
};

/// Fisher and Yates.
template <class T>
constexpr void shuffle(std::span<T> items, Random& random) {
  for (std::size_t i = 1; i < items.size(); ++i) std::swap(items[i], items[random.below(i + 1)]);
}

/// For the innermost loops: the upper bits of a 64-bit linear congruential generator, with a
/// multiplier from Steele and Vigna's spectral search, at a third of SplitMix64's cost.
class Draws {
 public:
  constexpr explicit Draws(Seed seed) : state_(seed.bits()) {}

  /// Uniform in [0, bound).
  template <class Integer>
  constexpr Integer below(Integer bound) {
    advance();
    return static_cast<Integer>(scale(state_, bound));
  }
  /// What `below` would give.
  template <class Integer>
  constexpr Integer peek(Integer bound) const {
    return Draws(*this).below(bound);
  }
  /// What this will be after so many draws, for asking in time for what those will touch.
  constexpr Draws after(unsigned draws) const {
    Draws later = *this;
    while (draws-- > 0) later.advance();
    return later;
  }
  constexpr void advance() { state_ = state_ * 0xd1342543de82ef95 + 1; }

 private:
  std::uint64_t state_;
};

}  // namespace lfrgen
