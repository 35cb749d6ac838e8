#include "core/graph/sorted_values.hpp"

#include <bit>

#include "core/support/assertions.hpp"

namespace lfrgen {

std::vector<ValueGroup> ValueTable::groups() const {
  std::vector<ValueGroup> groups;
  for (const auto& [value, count] : large_) {
    if (count > 0) groups.push_back({value, count});
  }
  for (auto value = static_cast<std::uint32_t>(small_.size()); value-- > 0;) {
    if (small_[value] > 0) groups.push_back({value, small_[value]});
  }
  return groups;
}

SortedValues::SortedValues(std::span<const ValueGroup> groups) {
  groups_.reserve(groups.size());
  first_rank_.reserve(groups.size() + 1);
  for (const ValueGroup group : groups) {
    if (group.count == 0) continue;
    LFRGEN_ASSERT(groups_.empty() || group.value < groups_.back().value);
    groups_.push_back(group);
    first_rank_.push_back(first_rank_.back() + group.count);
    sum_ += Count{group.value} * group.count;
  }
  fill_cells();
}

void SortedValues::fill_cells() {
  constexpr unsigned kCellBits = 13;
  cell_shift_ = std::max<unsigned>(std::bit_width(size()), kCellBits) - kCellBits;
  const Count width = Count{1} << cell_shift_;
  cells_.resize(divide_up(size(), width));
  // A group has the cells that begin in it, and only the last of them can go on past it.
  for (std::uint32_t group = 0; group < groups_.size(); ++group) {
    const Count begin = (first_rank_[group] + width - 1) >> cell_shift_;
    const Count end = (first_rank_[group + 1] + width - 1) >> cell_shift_;
    const std::uint32_t value = groups_[group].value;
    std::fill_n(cells_.begin() + static_cast<std::ptrdiff_t>(begin), end - begin,
                value < kMixed ? value : kMixed + group);
    if (begin < end && std::min<Count>(end * width, size()) > first_rank_[group + 1])
      cells_[end - 1] = kMixed + group;
  }
}

std::uint32_t SortedValues::search(Index rank, std::uint32_t first_group) const {
  const auto from = first_rank_.begin() + first_group;
  const auto to = from + std::min(first_rank_.end() - from, std::ptrdiff_t{1} << cell_shift_);
  return groups_[std::upper_bound(from, to, rank) - first_rank_.begin() - 1].value;
}

SortedValues SortedValues::of(std::span<const std::uint32_t> values) {
  ValueTable counts(values.empty() ? 0 : *std::max_element(values.begin(), values.end()));
  for (const std::uint32_t value : values) ++counts[value];
  return SortedValues(counts.groups());
}

}  // namespace lfrgen
