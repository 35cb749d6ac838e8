#pragma once

#include <bit>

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
  constexpr Switched(Edge its_one, Edge its_other) : one(its_one), other(its_other) {}
  constexpr Switched(Edge a, Edge b, bool crosswise) {
    b = std::rotl(b, crosswise ? 32 : 0);  // A jump would be a coin toss.
    one = make_edge(first(a), first(b));
    other = make_edge(second(a), second(b));
  }
  Edge one;
  Edge other;
};

}  // namespace lfrgen
