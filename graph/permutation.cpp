#include "graph/permutation.hpp"

namespace lfrgen {
namespace {

bool is_prime(Node n) {
  for (Node divisor = 2; divisor * divisor <= n; ++divisor) {
    if (n % divisor == 0) return false;
  }
  return n >= 2;
}

/// By Fermat's little theorem.
Node modular_inverse(Count x, Node prime) {
  Count result = 1;
  for (Node exponent = prime - 2; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) result = result * x % prime;
    x = x * x % prime;
  }
  return static_cast<Node>(result);
}

}  // namespace

LinearMap::LinearMap(Node n, Seed seed) : prime_(n) {
  while (!is_prime(prime_)) ++prime_;
  Random random(seed);
  factor_ = factor(1 + random.below(prime_ - 1));
  inverse_ = factor(modular_inverse(factor_.value, prime_));
  offset_ = random.below(prime_);
}

}  // namespace lfrgen
