#include "core/graph/sorted_values.hpp"

#include <bit>

namespace lfrgen {

std::vector<DegreeGroup> DegreeTable::groups() const {
  std::vector<DegreeGroup> groups;
  for (const auto& [degree, count] : large_) {
    if (count > 0) groups.push_back({degree, count});
  }
  for (auto degree = static_cast<Degree>(small_.size()); degree-- > 0;) {
    if (small_[degree] > 0) groups.push_back({degree, small_[degree]});
  }
  return groups;
}

void DegreeSequence::assign(std::span<const DegreeGroup> groups) {
  groups_.clear();
  first_rank_.assign(1, 0);
  connected_ = 0;
  ends_ = 0;
  for (const DegreeGroup group : groups) {
    if (group.count == 0) continue;
    groups_.push_back(group);
    first_rank_.push_back(first_rank_.back() + group.count);
    if (group.degree > 0) connected_ += group.count;
    ends_ += Count{group.degree} * group.count;
  }
  constexpr unsigned kCellBits = 13;
  cell_shift_ = std::max<unsigned>(std::bit_width(nodes()), kCellBits) - kCellBits;
  cells_.clear();
  std::uint32_t group = 0;
  for (Count rank = 0; rank < nodes(); rank += Count{1} << cell_shift_) {
    while (rank >= first_rank_[group + 1]) ++group;
    const Count end = std::min<Count>(nodes(), rank + (Count{1} << cell_shift_));
    const bool uniform = end <= first_rank_[group + 1] && groups_[group].degree < kMixed;
    cells_.push_back(uniform ? groups_[group].degree : kMixed + group);
  }
}

Degree DegreeSequence::search(Node rank, std::uint32_t first_group) const {
  const auto from = first_rank_.begin() + first_group;
  const auto to = from + std::min(first_rank_.end() - from, std::ptrdiff_t{1} << cell_shift_);
  return groups_[std::upper_bound(from, to, rank) - first_rank_.begin() - 1].degree;
}

DegreeSequence DegreeSequence::of(std::span<const Degree> degrees) {
  DegreeTable counts(degrees.empty() ? 0 : *std::max_element(degrees.begin(), degrees.end()));
  for (const Degree degree : degrees) ++counts[degree];
  return DegreeSequence(counts.groups());
}

Buffer<Node> DegreeSequence::nodes_by_rank(std::span<const Degree> degrees) const {
  DegreeTable next_rank(max());
  for (std::size_t i = 0; i < groups_.size(); ++i) next_rank[groups_[i].degree] = first_rank_[i];
  Buffer<Node> nodes(degrees.size());
  for (Node node = 0; node < degrees.size(); ++node) nodes[next_rank[degrees[node]]++] = node;
  return nodes;
}

Buffer<Node> inverted(std::span<const Node> permutation) {
  Buffer<Node> inverse(permutation.size());
  for (Node i = 0; i < permutation.size(); ++i) inverse[permutation[i]] = i;
  return inverse;
}

}  // namespace lfrgen
