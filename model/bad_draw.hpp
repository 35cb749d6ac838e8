#pragma once

#include <string>

#include "core/support/error.hpp"

namespace lfrgen {

/// One draw of sizes, assignment and edges that cannot be repaired. The next may do.
struct BadDraw {
  std::string reason;
  /// Whether it showed only after the edges had been made.
  bool late = false;
  /// What to change, if not what the model advises.
  std::string advice{};
};

/// The refusal of parameters that passed the checks, but of which every draw was bad.
class TooTight : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace lfrgen
