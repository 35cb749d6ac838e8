#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace lfrgen {

using Node = std::uint32_t;
using Degree = std::uint32_t;
using Count = std::uint64_t;

/// Two nodes in one word, so that the order of words is the lexicographic order of pairs.
using Edge = std::uint64_t;

/// A trade names a neighbour by its position in one of two rounds, which takes one bit of 32.
inline constexpr Count kMaxNodes = 2'147'000'000;
inline constexpr Node kNoNode = ~Node{0};
inline constexpr Edge kNoEdge = ~Edge{0};

constexpr Edge make_arc(Node from, Node to) { return Edge{from} << 32 | to; }
constexpr Edge make_edge(Node a, Node b) { return std::min(make_arc(a, b), make_arc(b, a)); }
constexpr Node first(Edge edge) { return static_cast<Node>(edge >> 32); }
constexpr Node second(Edge edge) { return static_cast<Node>(edge); }
constexpr Edge reversed(Edge edge) { return make_arc(second(edge), first(edge)); }
constexpr bool is_loop(Edge edge) { return first(edge) == second(edge); }

/// Reads one end alone. In the tightest loops that saves a shift and a register.
template <bool First>
Node load_end(const Edge* edge) {
  constexpr std::size_t kOffset =
      First == (std::endian::native == std::endian::little) ? sizeof(Node) : 0;
  Node end = 0;
  std::memcpy(&end, reinterpret_cast<const char*>(edge) + kOffset, sizeof end);
  return end;
}
inline Node load_first(const Edge* edge) { return load_end<true>(edge); }
inline Node load_second(const Edge* edge) { return load_end<false>(edge); }

/// The result of an edge switch on two edges; `crosswise` is its direction.
struct Switched {
  constexpr Switched(Edge a, Edge b, bool crosswise)
      : one(make_edge(first(a), crosswise ? second(b) : first(b))),
        other(make_edge(second(a), crosswise ? first(b) : second(b))) {}
  Edge one;
  Edge other;
};

constexpr Count divide_up(Count a, Count b) { return (a + b - 1) / b; }

inline constexpr std::size_t kKiB = 1024;
inline constexpr std::size_t kMiB = 1024 * kKiB;

}  // namespace lfrgen
