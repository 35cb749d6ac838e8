#include "analysis/backbone/row_pairs.hpp"

#include <numeric>

#include "core/support/vector_sort.hpp"

namespace lfrgen {

// Only one thread at a time visits a row, so none of the tables needs a lock within a graph.

RowPairs::RowPairs(EdgeList& arcs, const DegreeSequence& degrees, Context context)
    : arcs_(arcs), degrees_(degrees), starts_(degrees.rows() + 1, 0) {
  count_shared_neighbours(arcs, degrees, context, [&](const SharedNeighbours& shared) {
    starts_[shared.node + 1] += shared.others.size();
  });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

std::size_t RowPairs::memory_for(std::size_t tallies) const {
  return 2 * sizeof(Count) * starts_.size() +
         (sizeof(Word) + tallies * (sizeof(Index) + sizeof(Count))) * size();
}

void RowPairs::load(std::size_t tallies, Context context) {
  pairs_.resize(size());
  Buffer<Count> next = starts_;
  count_shared_neighbours(arcs_, degrees_, context, [&](const SharedNeighbours& shared) {
    // Later parts have later rows.
    const std::span own(&pairs_[next[shared.node]], shared.others.size());
    for (const Node other : shared.others)
      pairs_[next[shared.node]++] = make_word(other, shared.counts[other]);
    vector_sort(own);
  });
  for (std::size_t i = 0; i < tallies; ++i)
    lanes_.emplace_back().tally = {Buffer<Index>(size(), 0), Buffer<Count>(size(), 0)};
}

void RowPairs::add_sample(EdgeList& arcs, Context context) {
  auto lane = std::find_if(lanes_.begin(), lanes_.end() - 1,
                           [](OfLane& each) { return each.mutex.try_lock(); });
  if (lane == lanes_.end() - 1) lane->mutex.lock();
  const std::scoped_lock lock(std::adopt_lock, lane->mutex);
  Tally& tally = lane->tally;
  count_shared_neighbours(arcs, degrees_, context, [&](const SharedNeighbours& shared) {
    for (Count i = starts_[shared.node], end = starts_[shared.node + 1]; i < end; ++i) {
      const Degree count = shared.counts[upper(pairs_[i])];
      tally.extreme[i] += count >= lower(pairs_[i]) ? 1 : 0;
      tally.shared[i] += count;
    }
  });
}

RowPairs::Tally RowPairs::take_tally() {
  Tally total = std::move(lanes_.front().tally);
  for (lanes_.pop_front(); !lanes_.empty(); lanes_.pop_front()) {
    for (Count i = 0; i < size(); ++i) {
      total.extreme[i] += lanes_.front().tally.extreme[i];
      total.shared[i] += lanes_.front().tally.shared[i];
    }
  }
  return total;
}

void RowPairs::for_each(FunctionRef<void(Count, Edge, Degree)> visit) const {
  for (Node row = 0; row < degrees_.rows(); ++row) {
    for (Count i = starts_[row]; i < starts_[row + 1]; ++i)
      visit(i, make_arc(row, upper(pairs_[i])), lower(pairs_[i]));
  }
}

}  // namespace lfrgen
