#pragma once

#include <span>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

namespace lfrgen {

constexpr Word bit_of(Index cell) { return Word{1} << cell % 64; }

/// Which pairs of nodes are edges, with one bit for each *cell*.
///
/// The first nodes have a row with a cell for every node, in which an edge is marked if the row is
/// that of its first node. The other edges are hashed to cells, which they may have to share.
class CellTable {
 public:
  /// Each hashed edge that is expected gets so many cells, or up to twice as many. That is part of
  /// what a seed means.
  static constexpr Count kCellsAnEdge = 32;

  /// With no edge marked. `hashed` estimates the edges whose first node has no row. More of them
  /// only mix more slowly.
  CellTable(Node rows, Node nodes, Count hashed)
      : rows_(rows),
        row_words_(static_cast<Index>(divide_up(nodes, 64))),
        hash_bits_(hash_bits_for(hashed)),
        words_(memory_for(rows, nodes, hashed) / sizeof(Word), 0) {}

  static std::size_t memory_for(Node rows, Node nodes, Count hashed) {
    return sizeof(Word) * rows * divide_up(nodes, 64) + (Count{1} << hash_bits_for(hashed)) / 8;
  }

  Node rows() const { return rows_; }
  Index row_words() const { return row_words_; }
  Word* row(Node node) { return words_.data() + std::size_t{node} * row_words_; }
  /// The hashed cells follow those of the rows, and are 2 to the power of this.
  unsigned hash_bits() const { return hash_bits_; }
  bool hashes() const { return hash_bits_ > 0; }
  Index first_hashed() const { return 64 * rows_ * row_words_; }
  void clear_hashed() { std::fill(words_.begin() + first_hashed() / 64, words_.end(), 0); }

  /// Cell c is bit c % 64 of word c / 64.
  Word* words() { return words_.data(); }

 private:
  static unsigned hash_bits_for(Count edges) {
    return edges == 0 ? 0 : static_cast<unsigned>(std::bit_width(kCellsAnEdge * edges + 4096));
  }

  Node rows_;
  Index row_words_;
  unsigned hash_bits_;
  Buffer<Word> words_;
};

}  // namespace lfrgen
