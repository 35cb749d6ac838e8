#include "sbm/block_sizes.hpp"

#include "core/support/parallel.hpp"

namespace lfrgen {

BlockSizes::BlockSizes(Community count, FunctionRef<Node(Community)> size_of) {
  firsts_.reserve(Count{count} + 1);
  for (Community block = 0; block < count; ++block) {
    const Node size = size_of(block);
    firsts_.push_back(firsts_.back() + size);
    smallest_ = std::min(smallest_, size);
    largest_ = std::max(largest_, size);
  }
}

BlockSizes BlockSizes::equal(Node nodes, Community count) {
  return {count, [&](Community block) { return nodes / count + (block < nodes % count ? 1 : 0); }};
}

Count BlockSizes::pairs(Community from, Community to, GraphKind kind) const {
  const Count size = (*this)[from];
  if (from != to) return size * (*this)[to];
  return size * (size - 1) / (has_arcs(kind) ? 1 : 2);
}

Memberships BlockSizes::memberships() const {
  Memberships memberships(nodes());
  for_each([&](Community block) {
    for (Node node = first(block); node < first(block + 1); ++node) memberships.set(node, block);
  });
  return memberships;
}

void BlockSizes::for_each(FunctionRef<void(Community)> visit) const {
  parallel_ranges(count(), divide_up(Count{count()} << 15, nodes()),
                  [&](std::size_t begin, std::size_t end) {
                    for (auto block = static_cast<Community>(begin); block < end; ++block)
                      visit(block);
                  });
}

}  // namespace lfrgen
