#pragma once

#include "core/graph/sorted_values.hpp"

namespace lfrgen {

/// Numbers that a user gave in a file, and their sorted form.
struct GivenValues {
  explicit GivenValues(Buffer<std::uint32_t> list)
      : values(std::move(list)), sorted(SortedValues::of(values)) {}
  Buffer<std::uint32_t> values;
  SortedValues sorted;
};

}  // namespace lfrgen
