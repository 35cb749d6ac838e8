#include "sbm/corrected/planted_counts.hpp"

#include <cmath>
#include <numeric>

#include "havel_hakimi/erdos_gallai.hpp"

namespace lfrgen {
namespace {

using Numbers = std::vector<double>;

double sum_of(const Numbers& numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), 0.0);
}

/// The edges inside each block.
Numbers wanted_inside(const BlockLaws& laws, const BlockSizes& sizes, const Ports& ports) {
  Numbers inside(sizes.count());
  for (Community block = 0; block < sizes.count(); ++block) {
    double share = 1 - laws.mixing.value_or(0);
    if (laws.planted) {
      const double own = laws.planted->p_in * (sizes[block] - 1);
      share = own / (own + laws.planted->p_out * (sizes.nodes() - sizes[block]));
    }
    inside[block] = share * ports.ends_of(block) / 2;
  }
  return inside;
}

/// The most edges that a simple graph inside a block can have, if no node exceeds its degree.
double room_inside(Community block, const BlockPlan& plan) {
  const Degree others = (*plan.sizes)[block] - 1;
  Count room = ~Count{0};
  for (Index port = block; port < plan.ports.size(); port += plan.ports.blocks()) {
    ValueTable counts(std::min(others, plan.ports[port].largest));
    Count ends = 0;
    for (const Degree degree : degrees_at(port, std::as_const(*plan.degrees), *plan.sizes)) {
      ++counts[std::min(degree, others)];
      ends += std::min(degree, others);
    }
    room = std::min(room, plan.ports.has_arcs()
                              ? ends
                              : (ends - worst_inequality(counts.groups()).excess()) / 2);
  }
  return static_cast<double>(room);
}

/// Scales all numbers but those that reach their `room`, until they add up to `sum` or all do.
void fill_up(Numbers& inside, const Numbers& room, double sum) {
  for (bool has_grown = true; has_grown;) {
    double full = 0;
    double rest = 0;
    for (std::size_t i = 0; i < inside.size(); ++i)
      (inside[i] >= room[i] ? full : rest) += inside[i] = std::min(inside[i], room[i]);
    has_grown = rest > 0 && full + rest < sum - 1e-3;
    for (std::size_t i = 0; has_grown && i < inside.size(); ++i)
      inside[i] *= inside[i] < room[i] ? (sum - full) / rest : 1;
  }
}

/// The block that has most ends left, and by how many those exceed all others.
std::pair<Community, double> dominant(const Numbers& inside, const Ports& ports) {
  Numbers leaving(inside.size());
  for (Community block = 0; block < inside.size(); ++block)
    leaving[block] = ports.ends_of(block) - 2 * inside[block];
  const auto most = std::max_element(leaving.begin(), leaving.end());
  return {static_cast<Community>(most - leaving.begin()), 2 * *most - sum_of(leaving)};
}

/// Keeps the sum, as far as the others have edges to give.
void end_dominance(Numbers& inside, const Ports& ports) {
  const auto [block, surplus] = dominant(inside, ports);
  const double others = sum_of(inside) - inside[block];
  if (surplus <= 0 || others <= 0) return;
  const double own = inside[block] + surplus / 4;
  for (double& edges : inside) edges *= std::max(0.0, 1 - surplus / 4 / others);
  inside[block] = own;
}

/// Two blocks leave no choice, and get a cell.
BlockCounts counts_of(const Numbers& inside, const Ports& ports) {
  BlockCounts counts{{}, true};
  for (Community block = 0; block < inside.size(); ++block)
    counts.cells.push_back({block, block, inside[block]});
  if (inside.size() != 2) return counts;
  Buffer<Cell> cells{counts.cells[0], {0, 1, counts.leaving(ports, 0)}};
  if (ports.has_arcs()) cells.push_back({1, 0, counts.leaving(ports, 1)});
  cells.push_back(counts.cells[1]);
  std::erase_if(cells, [](Cell cell) { return cell.value <= 0; });
  return {std::move(cells)};
}

}  // namespace

BlockCounts expected_planted_counts(const BlockLaws& laws, const BlockSizes& sizes,
                                    const Ports& ports) {
  Numbers inside = wanted_inside(laws, sizes, ports);
  end_dominance(inside, ports);
  return counts_of(inside, ports);
}

BlockCounts draw_planted_counts(const BlockLaws& laws, const BlockPlan& plan, Random& random) {
  Numbers inside = wanted_inside(laws, *plan.sizes, plan.ports);
  const double wanted = sum_of(inside);
  Numbers room(inside.size());
  plan.sizes->for_each([&](Community block) { room[block] = room_inside(block, plan); });
  end_dominance(inside, plan.ports);
  fill_up(inside, room, wanted);
  double carry = random.unit();
  for (double& edges : inside) {
    const double whole = std::floor(edges);
    carry += edges - whole;
    edges = whole + std::floor(carry);
    carry -= std::floor(carry);
  }
  if (const auto [block, surplus] = dominant(inside, plan.ports); surplus > 0) {
    if ((inside[block] += surplus / 2) > room[block])
      throw BadDraw{
          fmt::format("block {} has more edge ends for other blocks than those have", block)};
  }
  const auto edges = static_cast<double>(plan.edges());
  if (std::abs(sum_of(inside) - wanted) >
      edges * MixingQuality::tolerance(plan.sizes->nodes(), 2 * plan.edges())) {
    throw BadDraw{fmt::format("with these blocks and degrees, the mixing comes no nearer to {:.3g} "
                              "than {:.3g}",
                              1 - wanted / edges, 1 - sum_of(inside) / edges),
                  false, "Change the mixing, the degrees or the number of blocks"};
  }
  return counts_of(inside, plan.ports);
}

}  // namespace lfrgen
