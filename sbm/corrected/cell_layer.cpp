#include "sbm/corrected/cell_layer.hpp"

#include <atomic>

#include "core/support/parallel.hpp"
#include "core/support/vector_sort.hpp"
#include "havel_hakimi/fulkerson.hpp"
#include "model/planted/global_graph.hpp"

namespace lfrgen {
namespace {

SubgraphSize size_of_cell(Cell cell, const BlockSizes& sizes) {
  const auto edges = static_cast<Count>(cell.value);
  const auto nodes = static_cast<Node>(std::min<Count>(edges, sizes[cell.row]) +
                                       std::min<Count>(edges, sizes[cell.column]));
  return {nodes, edges, fits_cache(nodes, edges)};
}

/// Visits each node of some sorted ends with their number.
void for_each_node(WordStream ends, auto visit) {
  std::array<Word, 512> block;
  Node node = 0;
  Degree degree = 0;
  while (const std::size_t size = ends.read(block)) {
    for (const Word end : std::span(block).first(size)) {
      if (degree > 0 && lower(end) != node) visit(node, std::exchange(degree, 0));
      node = lower(end);
      ++degree;
    }
  }
  if (degree > 0) visit(node, degree);
}

// The row of an undirected cell comes before its column, so the arcs are edges as they are.
class CellLayer final : public Layer {
 public:
  CellLayer(std::shared_ptr<CellStubs> stubs, Seed seed) : stubs_(std::move(stubs)), seed_(seed) {}

  std::size_t size() const override { return stubs_->size(); }
  Count edges() const override { return stubs_->edges(); }
  SubgraphSize size_of(std::size_t index) const override { return stubs_->size_of(index); }
  Subgraph subgraph(std::size_t index) const override {
    RankedNodes ranked = stubs_->degrees_of(index);
    const Seed seed = seed_.split(index);
    shuffle_within_classes(ranked.degrees, ranked.nodes, Subgraph::Seeds::of_ids(seed));
    return {.degrees = std::make_shared<DegreeSequence>(std::move(ranked.degrees)),
            .ids = std::make_shared<Buffer<Node>>(std::move(ranked.nodes)),
            .seeds = Subgraph::Seeds::with_rewiring(seed),
            .in_cache = size_of(index).small};
  }

 private:
  std::shared_ptr<CellStubs> stubs_;
  Seed seed_;
};

}  // namespace

CellStubs::CellStubs(std::span<const Cell> cells, std::shared_ptr<const BlockSizes> sizes)
    : places_(cells.size()), sizes_(std::move(sizes)) {
  for (const Cell cell : cells) {
    if (cell.is_inside()) continue;
    cells_.push_back(cell);
    ends_.push_back(ends_.back() + 2 * static_cast<Count>(cell.value));
  }
}

void CellStubs::open(Context store) {
  store_.emplace(places_, ends_.back(), Sorter::Shape::kEven, store);
}

void CellStubs::seal(Team& team) {
  store_->seal(team);
  std::atomic<bool> all_fit{true};
  parallel_ranges(size(), divide_up(size() + 1, 64 * worker_count()),
                  [&](std::size_t begin, std::size_t end) {
                    for (std::size_t index = begin; index < end; ++index) {
                      if (!is_graphical(index)) all_fit = false;
                    }
                  });
  if (!all_fit) throw BadDraw{"no simple graph was found for the edges between some blocks", true};
}

SubgraphSize CellStubs::size_of(std::size_t index) const {
  return size_of_cell(cells_[index], *sizes_);
}

// Any degrees have a bipartite graph if the product of the largest of each side is at most the
// edges.
bool CellStubs::is_graphical(std::size_t index) {
  const Count ends = ends_[index + 1] - ends_[index];
  Count largest = 0;
  for_each_node(store_->words().stretch(ends_[index], ends),
                [&](Node /*node*/, Degree degree) { largest = std::max<Count>(largest, degree); });
  return largest * largest <= ends / 2 || !why_no_arcs_fit(degrees_of(index).degrees);
}

RankedNodes CellStubs::degrees_of(std::size_t index) {
  const Cell cell = cells_[index];
  const Count edges = (ends_[index + 1] - ends_[index]) / 2;
  std::vector<DegreeClass> classes;
  Buffer<Node> ids;
  Node rows = 0;
  for (const bool are_tails : {true, false}) {
    const bool come_first = are_tails == (cell.row < cell.column);
    Buffer<Word> nodes;
    for_each_node(store_->words().stretch(ends_[index] + (come_first ? 0 : edges), edges),
                  [&](Node node, Degree degree) { nodes.push_back(make_word(~degree, node)); });
    vector_sort(nodes);
    for (Degree last = 0; const Word node : nodes) {
      const Degree degree = ~upper(node);
      if (std::exchange(last, degree) != degree)
        classes.push_back({are_tails ? degree : 0, are_tails ? 0 : degree, 0});
      ++classes.back().count;
      ids.push_back(lower(node));
    }
    if (are_tails) rows = static_cast<Node>(ids.size());
  }
  return {DegreeSequence::of_arcs(std::move(classes), rows), std::move(ids)};
}

std::shared_ptr<const Layer> cell_layer(std::shared_ptr<CellStubs> stubs, Seed seed) {
  return std::make_shared<CellLayer>(std::move(stubs), seed);
}

Outline::OfLayer outline_of_cells(std::span<const Cell> cells, const BlockSizes& sizes,
                                  Degree hub) {
  SubgraphSize most;
  for (Cell cell : cells) {
    if (cell.is_inside()) continue;
    cell.value = 1.1 * cell.value + 2;
    const SubgraphSize size = size_of_cell(cell, sizes);
    most = {std::max(most.nodes, size.nodes), std::max(most.edges, size.edges)};
  }
  Outline::OfLayer layer{
      kGlobalGraph,
      std::nullopt,
      {std::min(most.nodes, kMostNodesInCache), std::min(most.edges, kMostEdgesInCache), true}};
  if (fits_cache(most.nodes, most.edges)) return layer;
  const Node side = std::max(most.nodes / 2, 2U);
  const auto degree = static_cast<Degree>(divide_up(most.edges, side));
  const Degree top = std::max(degree + 1, std::min(hub, side));
  layer.largest = Subgraph{std::make_shared<DegreeSequence>(DegreeSequence::of_arcs(
      {{top, 0, 1}, {degree, 0, side - 1}, {0, top, 1}, {0, degree, side - 1}}, side))};
  return layer;
}

}  // namespace lfrgen
