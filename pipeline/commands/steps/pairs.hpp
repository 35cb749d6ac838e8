#pragma once

#include "core/support/api_types.hpp"

namespace lfrgen {

/// The ids of a caller's pairs, one after the other. This header is not installed.
inline std::span<const std::uint64_t> ids_of(std::span<const NodePair> pairs) {
  static_assert(sizeof(NodePair) == 2 * sizeof(std::uint64_t));
  return {reinterpret_cast<const std::uint64_t*>(pairs.data()), 2 * pairs.size()};
}

}  // namespace lfrgen
