#include "sbm/corrected/block_degrees.hpp"

#include <cmath>
#include <numeric>

#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// The branches of the seed of the degrees.
enum Branch : Count { kIn, kOut };

}  // namespace

Ports::Ports(const DegreeTable& degrees, const BlockSizes& sizes)
    : blocks_(sizes.count()), moments_(Count{degrees.out.empty() ? 1U : 2U} * blocks_) {
  sizes.for_each([&](Community block) {
    for (Index port = block; port < size(); port += blocks_) {
      Moments own;
      for (const Degree degree : degrees_at(port, degrees, sizes)) own.add(degree);
      moments_[port] = own;
    }
  });
}

Ports::Ports(const DegreeSequence& typical, std::optional<OutDegreeRule> out_degrees,
             const BlockSizes& sizes)
    : blocks_(sizes.count()), moments_(Count{out_degrees ? 2U : 1U} * blocks_) {
  std::array<Moments, 2> of_a_node;
  const auto add = [&](const SortedValues& values, Moments& moments) {
    for (const ValueGroup group : values.groups())
      moments.add(group.value, static_cast<double>(group.count) / values.size());
  };
  add(out_degrees ? typical_arcs(typical, *out_degrees) : typical, of_a_node[0]);
  add(typical, of_a_node[1]);
  for (Index port = 0; port < size(); ++port) {
    const auto [ends, squares, cubes, largest] = of_a_node[port / blocks_];
    const double nodes = sizes[block_of(port)];
    moments_[port] = {nodes * ends, nodes * squares, nodes * cubes, largest};
  }
}

CellLists::CellLists(std::span<const Cell> cells, const Ports& ports)
    : offsets_(Count{ports.size()} + 2, 0) {
  const auto for_each = [&](auto visit) {
    for (Index place = 0; place < cells.size(); ++place) {
      const auto [one, other] = ports.of(cells[place]);
      visit(one, place);
      if (other != one) visit(other, place);
    }
  };
  for_each([&](Index port, Index /*place*/) { ++offsets_[port + 2]; });
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  cells_.resize(offsets_.back());
  for_each([&](Index port, Index place) { cells_[offsets_[port + 1]++] = place; });
}

DegreeTable draw_degree_table(const DegreeLaw& law, Seed seed) {
  const NodeDegrees in(law, seed.split(kIn));
  std::optional<OutDegrees> out;
  if (law.out_degrees) out.emplace(in.sorted(), *law.out_degrees, seed.split(kOut));
  DegreeTable table(law.nodes, out ? GraphKind::kDirected : GraphKind::kUndirected);
  parallel_ranges(law.nodes, 1U << 15, [&](std::size_t begin, std::size_t end) {
    for (auto node = static_cast<Node>(begin); node < end; ++node) {
      table.in[node] = in[node];
      if (out) table.out[node] = (*out)[node];
    }
  });
  return table;
}

}  // namespace lfrgen
