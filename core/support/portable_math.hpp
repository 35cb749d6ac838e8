#pragma once

#include <cmath>

// The C library's pow picks its code by CPU and may differ in the last bit. These series use only
// operations that IEEE 754 defines exactly.

namespace lfrgen {

inline constexpr double kLn2 = 0.6931471805599453;

inline double logarithm(double x) {
  int exponent = 0;
  const double mantissa = std::frexp(x, &exponent);
  const double z = (mantissa - 1) / (mantissa + 1);
  double sum = 0;
  for (int k = 29; k > 0; k -= 2) sum = sum * z * z + 1.0 / k;
  return 2 * z * sum + exponent * kLn2;
}

inline double exponential(double x) {
  const double twos = std::floor(x / kLn2 + 0.5);
  const double rest = x - twos * kLn2;
  double sum = 1;
  for (int k = 13; k > 0; --k) sum = 1 + sum * rest * (1.0 / k);
  return std::ldexp(sum, static_cast<int>(twos));
}

/// For a base of 0 or more.
inline double power(double base, double exponent) {
  return base == 0 ? 0 : exponential(exponent * logarithm(base));
}

}  // namespace lfrgen
