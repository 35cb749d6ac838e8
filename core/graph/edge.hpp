#pragma once

#include "core/support/word.hpp"

namespace lfrgen {

using Node = Index;
using Degree = std::uint32_t;

/// Two nodes. Unless it is called an arc, the smaller comes first.
using Edge = Word;

/// A trade names a neighbour by its position in one of two rounds, which takes one bit of 32.
inline constexpr Count kMaxNodes = 2'147'000'000;
inline constexpr Node kNoNode = ~Node{0};
inline constexpr Edge kNoEdge = ~Edge{0};

constexpr Edge make_arc(Node from, Node to) { return make_word(from, to); }
constexpr Edge make_edge(Node a, Node b) { return std::min(make_arc(a, b), make_arc(b, a)); }
constexpr Node first(Edge edge) { return upper(edge); }
constexpr Node second(Edge edge) { return lower(edge); }
constexpr Edge reversed(Edge edge) { return make_arc(second(edge), first(edge)); }
constexpr bool is_loop(Edge edge) { return first(edge) == second(edge); }

/// The result of an edge switch on two edges; `crosswise` is its direction.
struct Switched {
  constexpr Switched(Edge a, Edge b, bool crosswise)
      : one(make_edge(first(a), crosswise ? second(b) : first(b))),
        other(make_edge(second(a), crosswise ? first(b) : second(b))) {}
  Edge one;
  Edge other;
};

}  // namespace lfrgen
