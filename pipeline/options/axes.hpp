#pragma once

#include "core/options/option.hpp"
#include "core/options/setting.hpp"

namespace lfrgen {

inline constexpr Count kMostInstances = 100'000;

/// An option that a sweep varies, and its values in their shortest spelling.
struct Axis {
  std::string_view name;
  std::vector<std::string> values;
};

/// The options that are lists `a, b` or inclusive ranges `from:to:step`, or lists of both.
std::vector<Axis> axes_of(const Settings& settings, const OptionTable& table);

}  // namespace lfrgen
