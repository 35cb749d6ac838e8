#include "sbm/plain/connected_blocks.hpp"

#include <atomic>

namespace lfrgen {
namespace {

/// One block's degrees. Without arcs `out` is empty.
struct BlockDegrees {
  std::span<Degree> in;
  std::span<Degree> out;

  Degree at(Node node) const { return in[node] + (out.empty() ? 0 : out[node]); }
  Count ends() const {
    Count sum = 0;
    for (Node node = 0; node < in.size(); ++node) sum += at(node);
    return sum;
  }
};

BlockDegrees degrees_in(DegreeTable& table, const BlockSizes& sizes, Community block) {
  const auto part = [&](Buffer<Degree>& all) {
    return all.empty() ? std::span<Degree>()
                       : std::span(all).subspan(sizes.first(block), sizes[block]);
  };
  return {part(table.in), part(table.out)};
}

// An end that moves to a node of lower degree leaves the degrees graphical.
Count raise_to(Degree cut, BlockDegrees block, Random random) {
  const auto size = static_cast<Node>(block.in.size());
  Degree largest = 0;
  for (Node node = 0; node < size; ++node) largest = std::max(largest, block.at(node));
  Count moved = 0;
  for (Node node = 0; node < size; ++node) {
    while (block.at(node) < cut) {
      const Node giver = random.below(size);
      const Degree end = random.below(largest);
      if (block.at(giver) <= cut || end >= block.at(giver)) continue;
      const std::span<Degree> side = end < block.in[giver] ? block.in : block.out;
      --side[giver];
      ++side[node];
      ++moved;
    }
  }
  return moved;
}

}  // namespace

Seating connectable_blocks(DegreeTable internal, const BlockSizes& sizes, const BlockLaws& laws,
                           Seed seed, Count& moved) {
  for (Community block = 0; block < sizes.count(); ++block) {
    const Count size = sizes[block];
    const Count needed = std::max(size - 1, divide_up(size * laws.connection.cut_for(size), 2));
    if (const Count edges = degrees_in(internal, sizes, block).ends() / 2; edges < needed) {
      throw BadDraw{fmt::format("{} needs {} edges inside block {}, which has {}",
                                laws.connection.name(laws.names), needed, block, edges)};
    }
  }
  std::atomic<Count> all_moved{0};
  sizes.for_each([&](Community block) {
    all_moved += raise_to(laws.connection.cut_for(sizes[block]), degrees_in(internal, sizes, block),
                          Random(seed.split(block)));
  });
  moved += all_moved;
  Seating seating{{}, Buffer<Member>(sizes.nodes()), std::move(internal.out)};
  for (Community block = 0; block <= sizes.count(); ++block)
    seating.offsets.push_back(sizes.first(block));
  for (Node node = 0; node < sizes.nodes(); ++node)
    seating.members[node] = {node, internal.in[node]};
  return seating;
}

}  // namespace lfrgen
