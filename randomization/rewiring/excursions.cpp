#include "randomization/rewiring/excursions.hpp"

#include <algorithm>
#include <vector>

namespace lfrgen {
namespace {

class Excursions {
 public:
  Excursions(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden, Seed seed)
      : edges_(edges), tile_(tile), forbidden_(forbidden), random_(seed) {}

  /// One that takes too long is undone. Its reverse would be too.
  void make_one() {
    Edge& moving = edges_[random_.below(edges_.size())];
    if (try_switch(moving) != kPassedOn) return log_.clear();
    for (std::size_t tries = 0; tries < 2 * edges_.size(); ++tries) {
      if (try_switch(moving) == kLegal) return log_.clear();
    }
    for (; !log_.empty(); log_.pop_back()) *log_.back().place = log_.back().edge;
  }

 private:
  enum Outcome { kRefused, kPassedOn, kLegal };

  struct Overwritten {
    Edge* place;
    Edge edge;
  };

  /// All other edges are legal, and stay so.
  Outcome try_switch(Edge& moving) {
    Edge& partner = edges_[random_.below(edges_.size())];
    auto [one, other] = switched_in(tile_, moving, partner, random_.coin());
    if (moving == partner || one == other) return kRefused;
    const auto is_illegal = [&](Edge edge) {
      const auto own = (edge == moving ? 1 : 0) + (edge == partner ? 1 : 0);
      return std::count(edges_.begin(), edges_.end(), edge) > own ||
             breaks_rule(tile_, forbidden_, edge);
    };
    const bool is_one_illegal = is_illegal(one);
    const bool is_other_illegal = is_illegal(other);
    if (is_one_illegal && is_other_illegal) return kRefused;
    if (is_other_illegal) std::swap(one, other);
    log_.push_back({&moving, std::exchange(moving, one)});
    log_.push_back({&partner, std::exchange(partner, other)});
    return is_one_illegal || is_other_illegal ? kPassedOn : kLegal;
  }

  std::span<Edge> edges_;
  Tile tile_;
  const ForbiddenRule& forbidden_;
  Random random_;
  std::vector<Overwritten> log_;
};

}  // namespace

// The hardest cycle starts with one of a few pairs of edges.
void settle_by_excursions(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden,
                          Seed seed) {
  Excursions excursions(edges, tile, forbidden, seed);
  for (Count left = 5 * edges.size() * edges.size() + 200; left > 0; --left) excursions.make_one();
}

}  // namespace lfrgen
