#include "analysis/scores/overlaps.hpp"

#include "core/storage/sorter.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

Count pairs_of_seats(const Clustering& truth, const Clustering& found) {
  if (truth.overlapping() == 0 && found.overlapping() == 0) return truth.nodes();
  Count pairs = 0;
  for (Node node = 0; node < truth.nodes(); ++node)
    pairs += truth.memberships().of(node).size() * found.memberships().of(node).size();
  return pairs;
}

std::size_t memory_for_row(const Clustering& found) { return sizeof(Cell) * found.sizes().size(); }

WordStream sorted_pairs(const Clustering& truth, const Clustering& found, Context context) {
  auto sorter = std::make_unique<Sorter>(truth.sizes().size(), pairs_of_seats(truth, found),
                                         Sorter::Shape::kEven, context);
  const auto push = sorter->pusher();
  parallel_ranges(truth.nodes(), 1U << 16, [&](std::size_t begin, std::size_t end) {
    WordCollector pairs(push);
    for (auto node = static_cast<Node>(begin); node < end; ++node) {
      for (const Community row : truth.memberships().of(node)) {
        for (const Community column : found.memberships().of(node))
          pairs.push(make_word(row, column));
      }
    }
    pairs.flush();
    context.progress.check();
  });
  return stream_of(std::move(sorter));
}

}  // namespace

void for_each_row(const Clustering& truth, const Clustering& found, Context context,
                  FunctionRef<void(Community, std::span<const Cell>)> visit) {
  Buffer<Cell> cells;
  cells.reserve(found.sizes().size());
  Community row = 0;
  const auto end_rows_before = [&](Count next) {
    for (; row < next; ++row, cells.clear()) {
      if (truth.sizes()[row] > 0) visit(row, cells);
    }
  };
  Word last = ~Word{0};
  sorted_pairs(truth, found, context.without(memory_for_row(found)))
      .drain_in_order([&](std::span<const Word> pairs) {
        for (const Word pair : pairs) {
          if (std::exchange(last, pair) != pair) {
            end_rows_before(upper(pair));
            cells.push_back({lower(pair), 0});
          }
          ++cells.back().nodes;
        }
        context.progress.check();
      });
  end_rows_before(truth.sizes().size());
}

std::size_t memory_for_rows(const Clustering& truth, const Clustering& found) {
  return memory_for_row(found) + Sorter::least_memory(pairs_of_seats(truth, found));
}

}  // namespace lfrgen
