#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/support/word.hpp"

namespace lfrgen {

/// One entry of a report. It may be undefined.
struct Figure {
  using Value = std::variant<std::monostate, Count, double, std::string, std::vector<std::string>,
                             std::vector<double>>;

  std::string name;
  Value value;
};

/// In the order in which they are shown.
using Figures = std::vector<Figure>;

/// Undefined if there is no such figure.
Figure::Value value_of(const Figures& figures, std::string_view name);

}  // namespace lfrgen
