#pragma once

#include "core/storage/sorted_store.hpp"
#include "sbm/block_laws.hpp"

namespace lfrgen {

/// The edge ends of the cells between two blocks, each as the place of its cell and its node.
class CellStubs {
 public:
  CellStubs(std::span<const Cell> cells, std::shared_ptr<const BlockSizes> sizes);

  void open(Context store);
  /// Thread-safe.
  void push(std::span<const Word> stubs) { store_->push(stubs); }
  /// Collective. Throws BadDraw if no simple graph has the ends of some cell.
  void seal(Team& team);

  /// The cells between two blocks go by indices of their own.
  std::size_t size() const { return cells_.size(); }
  Count edges() const { return ends_.back() / 2; }
  SubgraphSize size_of(std::size_t index) const;
  /// Once it is sealed: a bipartite graph from the nodes of the cell's row to those of its column.
  RankedNodes degrees_of(std::size_t index);

 private:
  bool is_graphical(std::size_t index);

  Count places_;
  Buffer<Cell> cells_;
  /// Where each cell's ends begin, and then their number.
  Buffer<Count> ends_{0};
  std::shared_ptr<const BlockSizes> sizes_;
  std::optional<SortedStore> store_;
};

/// A subgraph for each of those cells.
std::shared_ptr<const Layer> cell_layer(std::shared_ptr<CellStubs> stubs, Seed seed);

/// For the budget, if no node's degree is above `hub`.
Outline::OfLayer outline_of_cells(std::span<const Cell> cells, const BlockSizes& sizes, Degree hub);

}  // namespace lfrgen
