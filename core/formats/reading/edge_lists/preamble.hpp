#pragma once

#include <optional>

#include "core/formats/text/fields.hpp"
#include "core/formats/text/text_file.hpp"

namespace lfrgen {

/// What the comments of SNAP and KONECT say of an edge list.
struct Preamble {
  explicit Preamble(const TextFile::Sample& sample);

  bool is_konect = false;
  /// A file may say none of these three.
  bool undirected = false;
  bool directed = false;
  bool bipartite = false;
  /// The lines that are to follow, and the nodes of the first side; 0 if it does not say.
  Count edges = 0;
  Count first_side = 0;
};

/// A first row that may count the nodes and the edges: `n m`, or `n n m`.
struct CountLine {
  static std::optional<CountLine> of(const Fields& row);

  /// Whether the ids of these rows are all among so many nodes.
  bool covers(std::span<const Fields> rows) const;
  /// Whether so many rows list the edges, once or in both directions.
  bool counts(Count rows) const { return rows > 0 && (rows == edges || rows == 2 * edges); }

  Count nodes;
  Count edges;
};

}  // namespace lfrgen
