#include "core/graph/spilling_edge_set.hpp"

#include "core/support/vector_sort.hpp"

namespace lfrgen {
namespace {

constexpr std::size_t kBlockEdges = Scratch::kSmallestBlock / sizeof(Edge);

Count capacity_of(std::size_t memory) {
  const std::size_t slots = std::bit_floor(memory * 2 / 3 / sizeof(Edge));
  return std::max(slots / 2, kBlockEdges) - 4;
}

}  // namespace

SpillingEdgeSet::SpillingEdgeSet(Context context)
    : capacity_(capacity_of(context.memory)), store_(Scratch::kSmallestBlock, context.with(0)) {}

SpillingEdgeSet::~SpillingEdgeSet() {
  for (Block& block : run_) store_.free(block);
}

void SpillingEdgeSet::insert(Edge edge) {
  if (newest_.contains(edge)) return;
  if (newest_.size() == capacity_) spill();
  newest_.insert(edge);
}

bool SpillingEdgeSet::run_contains(Edge edge) const {
  const auto fence = std::lower_bound(fences_.begin(), fences_.end(), edge);
  if (fence == fences_.end()) return false;
  const Block& block = run_[fence - fences_.begin()];
  std::array<Edge, kBlockEdges> edges;
  store_.copy(block, edges.data());
  return std::binary_search(edges.begin(), edges.begin() + block.size, edge);
}

void SpillingEdgeSet::spill() {
  Buffer<Edge> added = newest_.take_all();
  vector_sort(added);
  Word* open = store_.acquire();
  std::size_t size = 0;
  const auto seal = [&] {
    if (size == 0) return;
    fences_.push_back(open[size - 1]);
    run_.push_back(store_.commit(open, std::exchange(size, 0)));
  };
  const auto append = [&](Edge edge) {
    if (size == kBlockEdges) seal();
    open[size++] = edge;
  };
  fences_.clear();
  auto next = added.begin();
  Buffer<Word> spare;
  for (Block& block : std::exchange(run_, {})) {
    for (const Edge edge : store_.view(block, spare)) {
      while (next != added.end() && *next < edge) append(*next++);
      if (next == added.end() || *next != edge) append(edge);
    }
    store_.free(block);
  }
  std::for_each(next, added.end(), append);
  seal();
  store_.release(open);
}

}  // namespace lfrgen
