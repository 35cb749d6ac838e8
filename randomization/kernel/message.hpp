#pragma once

#include "core/graph/edge.hpp"
#include "core/support/word.hpp"

namespace lfrgen {

/// A place in the order of trades. The Curveball engines know a node by the position at which it
/// trades next, and not by its id.
using Position = Index;

/// An edge on its way to a trade: the positions of its two ends, of which the earlier is due first.
/// An arc has the position of its tail in place of the earlier, and then the rank of its head.
using Message = Word;

constexpr Message make_message(Position a, Position b) {
  return std::min(make_word(a, b), make_word(b, a));
}
constexpr Position earlier(Message message) { return upper(message); }
constexpr Position later(Message message) { return lower(message); }

/// Messages that are due at `position` or after it are at least this.
constexpr Message due_from(Position position) { return make_word(position, 0); }
/// Which halves of a graph's messages are positions.
struct Addressing {
  bool has_arcs;

  /// For an edge between ranks.
  template <class PositionOf>
  constexpr Message message_of(Edge edge, const PositionOf& position_of) const {
    const Position one = position_of(first(edge));
    return has_arcs ? make_word(one, second(edge)) : make_message(one, position_of(second(edge)));
  }

  /// Subtracting this from a message brings its positions forward by `distance`.
  constexpr Message shift_of(Position distance) const {
    return make_word(distance, has_arcs ? 0 : distance);
  }
};

}  // namespace lfrgen
