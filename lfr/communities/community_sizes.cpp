#include "lfr/communities/community_sizes.hpp"

#include <numeric>

namespace lfrgen {
namespace {

/// Grows or shrinks sizes evenly, between `least` and `largest`, until they add up to `sum`.
void spread_difference(std::vector<Node>& sizes, const CommunitySizes& least, Node largest,
                       Count sum) {
  Count total = std::accumulate(sizes.begin(), sizes.end(), Count{0});
  for (Count before = 0; total != sum && total != before;) {
    before = total;
    const Count step =
        std::max<Count>(1, (std::max(total, sum) - std::min(total, sum)) / sizes.size());
    for (Node i = 0; i < sizes.size(); ++i) {
      const Node old = sizes[i];
      if (total < sum) {
        sizes[i] += static_cast<Node>(std::min<Count>({step, sum - total, largest - old}));
      } else {
        sizes[i] -= static_cast<Node>(std::min<Count>({step, total - sum, old - least[i]}));
      }
      total = total + sizes[i] - old;
    }
  }
}

/// If all edges are internal and all degrees odd, only a community of even size has a graph.
void make_even(CommunitySizes& sizes, const Planting& model) {
  std::vector<Node> list(sizes.size());
  for (Node i = 0; i < list.size(); ++i) list[i] = sizes[i];
  Node grow = 0;
  for (auto shrink = static_cast<Node>(list.size()); shrink-- > 0;) {
    if (list[shrink] % 2 == 0 || list[shrink] == model.smallest_community()) continue;
    const auto can_grow = [&](Node i) {
      return i != shrink && list[i] % 2 == 1 && list[i] < model.largest_community();
    };
    // The smallest cannot shrink, so they are the first to grow.
    while (grow < list.size() && !can_grow(static_cast<Node>(list.size()) - 1 - grow)) ++grow;
    if (grow == list.size()) break;
    --list[shrink];
    ++list[list.size() - 1 - grow];
  }
  sizes = CommunitySizes::of(list);
}

}  // namespace

std::optional<Node> first_misfit(const CommunitySizes& sizes, const DegreeSequence& demands) {
  Count offset = 0;
  for (const ValueGroup group : sizes.groups()) {
    if (demands[static_cast<Node>(offset)] >= group.value) return static_cast<Node>(offset);
    offset += Count{group.value} * group.count;
  }
  return std::nullopt;
}

CommunitySizes least_sizes(const DegreeSequence& demands, Node smallest) {
  std::vector<ValueGroup> sizes;
  Count placed = 0;
  Count seen = 0;
  for (const ValueGroup group : demands.groups()) {
    seen += group.count;
    if (placed >= seen) continue;
    const Node size = std::max(smallest, group.value + 1);
    const Count wanted = divide_up(seen - placed, size);
    const Count count = std::min(wanted, (demands.size() - placed) / size);
    if (sizes.empty() || sizes.back().value != size) sizes.push_back({size, 0});
    sizes.back().count += static_cast<Node>(count);
    placed += count * size;
    if (count < wanted) break;
  }
  return CommunitySizes(sizes);
}

Node size_cap(const Planting& model) {
  if (model.mixing.mu == 0 || model.sizes.given) return model.largest_community();
  const Degree degree = model.degrees.largest();
  const Mixing::Range external = model.mixing.rounded(degree);
  // With half of the nodes a community would have more external edge ends than all others.
  const Count room =
      std::min<Count>(model.nodes() - external.high, Count{model.nodes()} * 45 / 100);
  const Count most_communities = model.seats() / model.smallest_community();
  const Count needed =
      std::max<Count>(degree - external.low + 1, divide_up(model.seats(), most_communities));
  return static_cast<Node>(std::min<Count>(model.largest_community(), std::max(room, needed)));
}

CommunitySizes draw_sizes(const Planting& model, unsigned attempt, Seed seed) {
  if (model.sizes.given) return model.sizes.given->sorted;
  const Count seats = model.seats();
  const PowerLaw law(model.smallest_community(), size_cap(model), model.sizes.exponent);
  double wanted = static_cast<double>(seats) / law.mean();
  // Attempts 0 and 1 follow the law; then come two that lean one way and two the other, and so on.
  for (unsigned lean = 0; lean < (attempt + 2) / 4; ++lean) wanted *= attempt % 4 >= 2 ? 0.85 : 1.2;
  CommunitySizes sizes =
      draw_sizes(law, seats, wanted, model.fewest_communities(), seed, model.degrees.sum_rule());
  if (model.mixing.mu == 0 && attempt % 2 == 1) make_even(sizes, model);
  return sizes;
}

bool fit_sizes(CommunitySizes& sizes, const DegreeSequence& demands, const Planting& model) {
  if (model.sizes.given || !model.placement.refits_sizes || !first_misfit(sizes, demands))
    return false;
  const CommunitySizes least = least_sizes(demands, model.smallest_community());
  const Count fewest = std::max<Count>(divide_up(model.seats(), model.largest_community()),
                                       model.fewest_communities());
  // The repair of the members has to do it.
  if (least.size() < fewest || least[0] > model.largest_community()) return false;
  std::vector<Node> list;
  Count total = 0;
  for (Node i = 0; i < least.size() && (total < model.seats() || i < fewest); ++i) {
    total += list.emplace_back(std::max(i < sizes.size() ? sizes[i] : 0, least[i]));
  }
  spread_difference(list, least, model.largest_community(), model.seats());
  sizes = CommunitySizes::of(list);
  return true;
}

}  // namespace lfrgen
