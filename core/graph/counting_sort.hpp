#pragma once

#include <algorithm>
#include <vector>

#include "core/graph/sorted_values.hpp"
#include "core/support/buffer.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {

template <class Item>
struct Ranked {
  SortedValues values;
  /// By rank. Items of one value keep their order.
  Buffer<Item> items;
};

/// Sorts items by decreasing value, on all threads. `visit(index, take)` calls `take(value, item)`
/// for the items of an index below `indices`. Values above `largest` are only slower.
template <class Item, class Visit>
Ranked<Item> counting_sort(Index indices, std::uint32_t largest, const Visit& visit) {
  const std::size_t grain = std::max<Count>(divide_up(indices, worker_count()), 1U << 15);
  std::vector<ValueTable> of_part(divide_up(indices, grain), ValueTable(largest));
  const auto for_each = [&](const auto& take) {
    parallel_ranges(indices, grain, [&](std::size_t begin, std::size_t end) {
      ValueTable& table = of_part[begin / grain];
      for (auto index = static_cast<Index>(begin); index < end; ++index)
        visit(index, [&](std::uint32_t value, Item item) { take(table[value]++, item); });
    });
  };
  for_each([](Index /*count*/, Item /*item*/) {});

  ValueTable total(largest);
  for (const ValueTable& table : of_part) {
    for (const ValueGroup group : table.groups()) total[group.value] += group.count;
  }
  Ranked<Item> ranked{SortedValues(total.groups()), {}};
  Index next_rank = 0;
  for (const ValueGroup group : ranked.values.groups()) {
    for (ValueTable& table : of_part)
      next_rank += std::exchange(table[group.value], Index{next_rank});
  }
  ranked.items.resize(ranked.values.size());
  for_each([items = ranked.items.data()](Index rank, Item item) { items[rank] = item; });
  return ranked;
}

}  // namespace lfrgen
