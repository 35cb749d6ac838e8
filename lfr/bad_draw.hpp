#pragma once

#include <string>

namespace lfrgen {

/// One draw of sizes, assignment and edges that cannot be repaired. The next may do.
struct BadDraw {
  std::string reason;
  /// Whether it showed only after the edges had been made.
  bool late = false;
};

}  // namespace lfrgen
