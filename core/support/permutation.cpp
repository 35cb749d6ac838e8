#include "core/support/permutation.hpp"

#include <utility>

namespace lfrgen {
namespace {

/// The branch of a spreading map's seed.
enum Branch : Count { kRedraws };

bool is_prime(Index n) {
  for (Index divisor = 2; divisor * divisor <= n; ++divisor) {
    if (n % divisor == 0) return false;
  }
  return n >= 2;
}

/// By Fermat's little theorem.
Index modular_inverse(Count x, Index prime) {
  Count result = 1;
  for (Index exponent = prime - 2; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) result = result * x % prime;
    x = x * x % prime;
  }
  return static_cast<Index>(result);
}

/// Multiples of `step` cluster if step / prime is near a fraction with a small denominator, which
/// shows as a large term in its continued fraction.
bool clusters(Index step, Index prime) {
  for (; step > 0; prime = std::exchange(step, prime % step)) {
    if (prime / step > 16) return true;
  }
  return false;
}

}  // namespace

LinearMap::LinearMap(Index n, Seed seed) : prime_(n) {
  while (!is_prime(prime_)) ++prime_;
  Random random(seed);
  draw(random);
}

void LinearMap::draw(Random& random) {
  factor_ = factor(1 + random.below(prime_ - 1));
  inverse_ = factor(modular_inverse(factor_.value, prime_));
  offset_ = random.below(prime_);
}

LinearMap LinearMap::spreading(Index n, Seed seed) {
  LinearMap map(n, seed);
  Random random(seed.split(kRedraws));
  for (int tries = 0; tries < 1000 && clusters(map.inverse_.value, map.prime_); ++tries)
    map.draw(random);
  return map;
}

}  // namespace lfrgen
