#pragma once

#include <string_view>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

namespace lfrgen {

/// Some whole lines, and the arcs of as many of them as are plain: two small numbers, and then
/// nothing, NetworkX's `{}`, or a further number.
struct PlainPairs {
  Buffer<char> bytes;
  std::string_view rest;
  Buffer<Edge> arcs;
  std::size_t plain = 0;
  Node largest = 0;
  Count weights = 0;
  /// If these are kept, only a line that ends with one is plain.
  bool keeps_weights = false;
  Buffer<double> kept;

  void assign(std::string_view lines);
  /// Forgets what was parsed, for lines that turn out to lie inside a quoted cell.
  void rewind() {
    rest = std::string_view(static_cast<const char*>(bytes.data()), rest.data() + rest.size());
    plain = weights = 0;
  }
  /// Goes on in `rest` up to the first line that is not plain, or has a number from `limit` on.
  void parse_plain(char delimiter, Node limit);

  // These two read the plain lines of a community file in the same way. Each word in `arcs` is then
  // a node and one of its labels, and `largest` the largest node.

  /// Lines of a node and its labels. Those stand in one cell, or `in_columns` in any number.
  /// Returns the number of lines.
  Count parse_labelled_nodes(char delimiter, bool in_columns);
  /// Lines of one label, whose nodes count from 0.
  Count parse_labels();
};

}  // namespace lfrgen
