#include "sbm/corrected/exits.hpp"

#include <cmath>

namespace lfrgen {

Exits::Exits(const BlockCounts& counts, const Ports& ports, const BlockSizes& sizes)
    : counts_(counts), ports_(ports), sizes_(sizes), lists_(counts.cells, ports) {
  if (!counts.is_open) return;
  for (Index port = 0; port < ports.size(); ++port)
    sides_[port / ports.blocks()].ends += counts.leaving(ports, port);
  for (Index port = 0; port < ports.size(); ++port) {
    FarSide& side = sides_[port / ports.blocks()];
    side.pairs += pairs_at(port);
    const double share = counts.leaving(ports, port) / std::max(ports[port].ends, 1.0);
    side.hub += share * ports[port].hub() * counts.leaving(ports, port) / std::max(side.ends, 1.0);
  }
}

/// The ordered pairs of open ends at one node, times the chance that both lead to one given end's
/// block, for each end squared that this block has.
double Exits::pairs_at(Index port) const {
  const Moments& own = ports_[port];
  const double leaving = counts_.leaving(ports_, port);
  const double others = sides_[port / ports_.blocks()].ends - leaving;
  if (leaving <= 0 || others <= 0) return 0;
  const double chance = leaving / own.ends / others;
  return (own.squares - own.ends) * chance * chance;
}

Exit Exits::open_exit(Index port) const {
  const Community block = ports_.block_of(port);
  const Index opposite = port == block ? ports_.of_heads(block) : block;
  const FarSide& far = sides_[opposite / ports_.blocks()];
  const double ends = counts_.leaving(ports_, port);
  const double hub = ports_[port].hub() * ends / std::max(ports_[port].ends, 1.0);
  return {port,
          block,
          ends,
          ends * std::max(0.0, far.pairs - pairs_at(opposite)),
          hub * far.hub / std::max(far.ends - counts_.leaving(ports_, opposite), 1.0),
          sizes_.nodes() - sizes_[block]};
}

std::vector<Exit> Exits::of(Community block) const {
  std::vector<Exit> exits;
  for (Index port = block; port < ports_.size(); port += ports_.blocks()) {
    if (counts_.is_open) exits.push_back(open_exit(port));
    for (const Index place : lists_[port]) {
      const Cell cell = counts_.cells[place];
      if (cell.is_inside() || cell.value <= 0) continue;
      const auto [one, other] = ports_.of(cell);
      const Index far = one == port ? other : one;
      const double share = cell.value / ports_[far].ends;
      exits.push_back({port, place, cell.value, share * ports_[far].excess(),
                       share * ports_[far].hub() * ports_[port].hub() / ports_[port].ends,
                       sizes_[ports_.block_of(far)]});
    }
  }
  std::erase_if(exits, [](const Exit& exit) { return exit.ends <= 0; });
  return exits;
}

// The configuration model repeats about ν ν' / 2 edges between two sets, which would shift their
// number by as much. The next order is smaller by the edges that two hubs expect.
double Exits::largest_shift() const {
  double largest = 0;
  for (Community block = 0; block < ports_.blocks(); ++block) {
    double error = 0;
    double ends = 0;
    for (const Exit& exit : of(block)) {
      const double excess = ports_[exit.port].excess() * exit.ends / ports_[exit.port].ends;
      error += excess * exit.far_excess / 2 * std::min(1.0, exit.between_hubs);
      ends += exit.ends;
    }
    largest = std::max(largest, error / std::sqrt(std::max(ends, 1.0)));
  }
  return largest;
}

}  // namespace lfrgen
