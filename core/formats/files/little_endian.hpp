#pragma once

#include <bit>
#include <cstring>

#include "core/graph/edge.hpp"

namespace lfrgen {

static_assert(std::endian::native == std::endian::little);

/// A node as the binary formats store it.
inline Node load_node(const char* bytes) {
  Node node = 0;
  std::memcpy(&node, bytes, sizeof node);
  return node;
}

}  // namespace lfrgen
