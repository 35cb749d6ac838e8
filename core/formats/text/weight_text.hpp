#pragma once

#include <string>

namespace lfrgen {

inline constexpr std::size_t kLongestWeight = 32;

/// The nearest number with six significant digits, which is the same on every CPU. One that is
/// extreme or not positive stays as it is.
double rounded_to_six_digits(double value);

/// Writes the shortest text that reads back as this finite number, and returns its end. A whole
/// number of ordinary size has no exponent. `out` has room for kLongestWeight.
char* put_weight(char* out, double value);
void append_weight(std::string& text, double value);

}  // namespace lfrgen
