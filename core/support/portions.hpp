#pragma once

#include <utility>

#include "core/support/word.hpp"

namespace lfrgen {

/// Hands out `items` in proportion to weights that add up to `total`. Remainders are carried on,
/// from a first `carry` below `total`.
class Portions {
 public:
  Portions(Count items, Count total, Count carry = 0)
      : items_(items), total_(total), carry_(carry) {}

  Index next(Count weight) {
    carry_ += items_ * weight;
    return static_cast<Index>(std::exchange(carry_, carry_ % total_) / total_);
  }

 private:
  Count items_;
  Count total_;
  Count carry_;
};

}  // namespace lfrgen
