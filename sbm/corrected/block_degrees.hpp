#pragma once

#include "sbm/block_truth.hpp"

namespace lfrgen {

/// The sums of the powers of some degrees.
struct Moments {
  double ends = 0;
  double squares = 0;
  double cubes = 0;
  Degree largest = 0;

  void add(Degree degree, double count = 1) {
    ends += count * degree;
    squares += count * degree * degree;
    cubes += count * degree * degree * degree;
    largest = std::max(largest, degree);
  }
  /// ν, the mean number of further edges at the end of an edge.
  double excess() const { return ends > 0 ? squares / ends - 1 : 0; }
  /// The degree that is typical of the ends of a repeated edge.
  double hub() const { return squares > 0 ? cubes / squares : 0; }
};

/// The edge ends of each block, by *port*. An undirected graph has a port for each block. With arcs
/// those are for the tails, and as many follow for the heads.
class Ports {
 public:
  Ports(const DegreeTable& degrees, const BlockSizes& sizes);
  /// If every block has the `typical` degrees. With arcs, those are the in-degrees.
  Ports(const DegreeSequence& typical, std::optional<OutDegreeRule> out_degrees,
        const BlockSizes& sizes);

  Index size() const { return static_cast<Index>(moments_.size()); }
  Community blocks() const { return blocks_; }
  bool has_arcs() const { return size() > blocks_; }
  const Moments& operator[](Index port) const { return moments_[port]; }
  Moments& operator[](Index port) { return moments_[port]; }

  Community block_of(Index port) const { return port % blocks_; }
  Index of_heads(Community block) const { return block + (has_arcs() ? blocks_ : 0); }
  /// The two that a cell's edges join.
  std::array<Index, 2> of(Cell cell) const { return {cell.row, of_heads(cell.column)}; }
  /// Of both directions.
  double ends_of(Community block) const {
    return moments_[block].ends + (has_arcs() ? moments_[of_heads(block)].ends : 0);
  }

 private:
  Community blocks_;
  std::vector<Moments> moments_;
};

/// The degrees of a port's nodes.
template <class Table>
auto degrees_at(Index port, Table& degrees, const BlockSizes& sizes) {
  const Community block = port % sizes.count();
  return std::span(port < sizes.count() ? degrees.of_tails() : degrees.in)
      .subspan(sizes.first(block), sizes[block]);
}

/// The cells at each port, by their places. One inside a block of an undirected graph is there
/// once.
class CellLists {
 public:
  CellLists(std::span<const Cell> cells, const Ports& ports);
  std::span<const Index> operator[](Index port) const {
    return {cells_.data() + offsets_[port], cells_.data() + offsets_[port + 1]};
  }

 private:
  Buffer<Count> offsets_;
  Buffer<Index> cells_;
};

/// Drawn degrees go to the nodes at random, whatever their blocks.
DegreeTable draw_degree_table(const DegreeLaw& law, Seed seed);

}  // namespace lfrgen
