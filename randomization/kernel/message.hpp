#pragma once

#include "core/support/word.hpp"

namespace lfrgen {

/// A place in the order of trades. The Curveball engines know a node by the position at which it
/// trades next, and not by its id.
using Position = Index;

/// An edge on its way to a trade: the positions of its two ends, of which the earlier is due first.
using Message = Word;

constexpr Message make_message(Position a, Position b) {
  return std::min(make_word(a, b), make_word(b, a));
}
constexpr Position earlier(Message message) { return upper(message); }
constexpr Position later(Message message) { return lower(message); }

/// Messages that are due at `position` or after it are at least this.
constexpr Message due_from(Position position) { return make_word(position, 0); }
/// Subtracting this from a message brings both its positions forward by `distance`.
constexpr Message shift_of(Position distance) { return make_word(distance, distance); }

}  // namespace lfrgen
