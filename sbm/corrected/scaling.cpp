#include "sbm/corrected/scaling.hpp"

#include <cmath>
#include <numeric>

#include "core/support/portions.hpp"

namespace lfrgen {
namespace {

/// Steps over cells that the scaling and the search for paths may each take. It is part of what a
/// seed means.
constexpr Count kMostWork = 200'000'000;

/// What each port's cells add up to.
std::vector<double> sums_of(std::span<const Cell> cells, const Ports& ports) {
  std::vector<double> sums(ports.size(), 0);
  for (const Cell cell : cells) {
    for (const Index port : ports.of(cell)) sums[port] += cell.value;
  }
  return sums;
}

/// Each port's ends that no cell has. It is negative if the cells have too many.
std::vector<double> surplus_of(const BlockPlan& plan) {
  std::vector<double> surplus = sums_of(plan.counts.cells, plan.ports);
  for (Index port = 0; port < surplus.size(); ++port)
    surplus[port] = plan.ports[port].ends - surplus[port];
  return surplus;
}

/// Rounds some cells at random to whole numbers that add up to `sum`, in their proportions.
void round_together(std::span<Cell> cells, std::span<const Index> places, double sum,
                    Random& random) {
  double total = 0;
  for (const Index place : places) total += cells[place].value;
  if (total == 0) return;
  const double offset = random.unit();
  double so_far = 0;
  double given = 0;
  for (const Index place : places) {
    so_far += cells[place].value;
    const double due = std::min(sum, std::floor(so_far / total * sum + offset));
    cells[place].value = due - std::exchange(given, due);
  }
}

/// Mends what rounding has left, along paths of cells that gain and lose an edge by turns. Only the
/// ports at a path's two ends change their sums.
class Paths {
 public:
  Paths(BlockPlan& plan, const CellLists& lists, Random& random, const Progress& progress)
      : cells_(plan.counts.cells),
        ports_(plan.ports),
        lists_(lists),
        random_(random),
        progress_(progress),
        surplus_(surplus_of(plan)),
        steps_(2 * Count{ports_.size()}) {}

  void run() {
    for (Index port = 0; port < ports_.size(); ++port) {
      while (surplus_[port] != 0 && work_ < kMostWork && mend_one(port)) progress_.check();
    }
  }

 private:
  /// A port, and whether its next cell gains.
  using State = Count;
  static State state_of(Index port, bool gains) { return 2 * Count{port} + (gains ? 1 : 0); }
  static double change_at(State state) { return state % 2 == 1 ? 1 : -1; }

  struct Step {
    Count search = 0;
    State from = 0;
    Index cell = 0;
  };

  bool mend_one(Index first) {
    const State start = state_of(first, surplus_[first] > 0);
    surplus_[first] -= change_at(start);
    steps_[start].search = ++search_;
    queue_.assign(1, start);
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      if (const std::optional<State> end = extend(queue_[next])) return apply(start, *end);
    }
    surplus_[first] += change_at(start);
    return false;
  }

  /// Returns the end of a path, if a cell leads to one.
  std::optional<State> extend(State from) {
    const auto port = static_cast<Index>(from / 2);
    const std::span<const Index> places = lists_[port];
    const std::size_t offset = random_.below(places.size());
    for (std::size_t i = 0; i < places.size(); ++i, ++work_) {
      const Index place = places[(offset + i) % places.size()];
      const auto [one, other] = ports_.of(cells_[place]);
      const Index reached = one == port ? other : one;
      const State state = state_of(reached, change_at(from) < 0);
      if (steps_[state].search == search_ || cells_[place].value + change_at(from) < 0) continue;
      steps_[state] = {search_, from, place};
      if (surplus_[reached] * change_at(from) > 0) return state;
      queue_.push_back(state);
    }
    return std::nullopt;
  }

  /// A path may pass a cell twice, and is taken back if that has too few edges.
  bool apply(State start, State end) {
    const auto shift = [&](double times) {
      bool is_valid = true;
      for (State at = end; at != start; at = steps_[at].from)
        is_valid &= (cells_[steps_[at].cell].value += times * change_at(steps_[at].from)) >= 0;
      return is_valid;
    };
    if (shift(1)) {
      surplus_[end / 2] += change_at(end);
      return true;
    }
    shift(-1);
    surplus_[start / 2] += change_at(start);
    return false;
  }

  std::span<Cell> cells_;
  const Ports& ports_;
  const CellLists& lists_;
  Random& random_;
  const Progress& progress_;
  std::vector<double> surplus_;
  /// By state: how the latest search that reached it got there.
  std::vector<Step> steps_;
  std::vector<State> queue_;
  Count search_ = 0;
  Count work_ = 0;
};

[[noreturn]] void fail_to_fit(const BlockPlan& plan, Index port, double surplus) {
  const double ends = plan.ports[port].ends;
  throw BadDraw{
      fmt::format("the degrees of block {} add up to {}, and the pairs of blocks that may "
                  "have edges can give it {}",
                  plan.ports.block_of(port), ends, ends - surplus),
      false, "Allow edges between more pairs of blocks, or change the sizes or the degrees"};
}

/// Returns the number of nodes that get another degree.
Count exchange_degrees(BlockPlan& plan, std::vector<double>& surplus, Random& random) {
  constexpr int kPatience = 100'000;
  std::array<std::vector<Index>, 2> ports;
  for (Index port = 0; port < surplus.size(); ++port) {
    if (surplus[port] != 0) ports[surplus[port] > 0 ? 0 : 1].push_back(port);
  }
  Count exchanged = 0;
  for (int idle = 0; idle < kPatience && !ports[0].empty() && !ports[1].empty(); ++idle) {
    for (std::vector<Index>& some : ports) std::swap(some[random.below(some.size())], some.back());
    const auto any_degree = [&](Index port) -> Degree& {
      const std::span<Degree> degrees = degrees_at(port, *plan.degrees, *plan.sizes);
      return degrees[random.below(degrees.size())];
    };
    Degree& higher = any_degree(ports[0].back());
    Degree& lower = any_degree(ports[1].back());
    const double gain = static_cast<double>(higher) - lower;
    if (gain <= 0 || gain > std::min(surplus[ports[0].back()], -surplus[ports[1].back()])) continue;
    std::swap(higher, lower);
    if ((surplus[ports[0].back()] -= gain) == 0) ports[0].pop_back();
    if ((surplus[ports[1].back()] += gain) == 0) ports[1].pop_back();
    exchanged += 2;
    idle = 0;
  }
  return exchanged;
}

/// Returns the arcs that its nodes have gained.
Count scale_out_degrees(std::span<Degree> degrees, Count sum, bool are_even, Random& random) {
  const Count before = std::accumulate(degrees.begin(), degrees.end(), Count{0});
  const bool spreads = are_even || before == 0;
  const Count weight = spreads ? degrees.size() : before;
  Portions portions(sum, weight, random.below(weight));
  Count gained = 0;
  for (Degree& degree : degrees) {
    const Degree old = std::exchange(degree, portions.next(spreads ? 1 : degree));
    gained += degree - std::min(degree, old);
  }
  return gained;
}

}  // namespace

void scale_to_ends(std::span<Cell> cells, const Ports& ports) {
  const Count most = std::clamp<Count>(kMostWork / (cells.size() + ports.size()), 20, 10'000);
  for (Count step = 0; step < most; ++step) {
    std::vector<double> factors = sums_of(cells, ports);
    for (Index port = 0; port < factors.size(); ++port)
      factors[port] = factors[port] > 0 ? std::sqrt(ports[port].ends / factors[port]) : 0;
    double change = 0;
    for (Cell& cell : cells) {
      const auto [one, other] = ports.of(cell);
      const double before = std::exchange(cell.value, cell.value * factors[one] * factors[other]);
      change = std::max(change, std::abs(cell.value - before) / std::max(cell.value, 1.0));
    }
    if (change < 1e-7) break;
  }
}

// With arcs each column is exact at once, since the in-degrees may be given.
void round_to_ends(BlockPlan& plan, Random& random, const Progress& progress) {
  Buffer<Cell>& cells = plan.counts.cells;
  const Ports& ports = plan.ports;
  scale_to_ends(cells, ports);
  const CellLists lists(cells, ports);
  for (Index port = 0; port < ports.size(); ++port) {
    if (lists[port].empty() && ports[port].ends > 0 &&
        (!ports.has_arcs() || port >= ports.blocks()))
      fail_to_fit(plan, port, ports[port].ends);
  }
  if (ports.has_arcs()) {
    for (Index port = ports.blocks(); port < ports.size(); ++port)
      round_together(cells, lists[port], ports[port].ends, random);
  } else {
    Buffer<Index> all(cells.size());
    std::iota(all.begin(), all.end(), 0);
    round_together(cells, all, static_cast<double>(plan.edges()), random);
  }
  Paths(plan, lists, random, progress).run();
  std::erase_if(cells, [](Cell cell) { return cell.value == 0; });
}

void fit_degrees_to_counts(BlockPlan& plan, const DegreeLaw& law, Random& random) {
  std::vector<double> surplus = surplus_of(plan);
  if (!law.out_degrees && !law.given)
    plan.exchanged_degrees = exchange_degrees(plan, surplus, random);
  for (Index port = 0; port < surplus.size(); ++port) {
    if (surplus[port] == 0) continue;
    if (!law.out_degrees || port >= plan.ports.blocks()) fail_to_fit(plan, port, surplus[port]);
    plan.moved_out_arcs +=
        scale_out_degrees(degrees_at(port, *plan.degrees, *plan.sizes),
                          static_cast<Count>(plan.ports[port].ends - surplus[port]),
                          law.out_degrees == OutDegreeRule::kEven, random);
  }
  if (plan.exchanged_degrees + plan.moved_out_arcs > 0)
    plan.ports = Ports(*plan.degrees, *plan.sizes);
}

}  // namespace lfrgen
