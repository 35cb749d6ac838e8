#include "lfr/communities/repair.hpp"

#include <atomic>
#include <numeric>

#include "core/support/assertions.hpp"
#include "core/support/error_text.hpp"
#include "core/support/parallel.hpp"
#include "lfr/communities/connectable.hpp"
#include "lfr/communities/moves.hpp"

namespace lfrgen {
namespace {

class Repair {
 public:
  Repair(Assignment& assignment, const Planting& model, const NodeDegrees& degrees, Seed seed,
         const Progress& progress)
      : assignment_(assignment),
        model_(model),
        degrees_(degrees),
        random_(seed),
        moves_(assignment, model, degrees, progress) {}

  void run() {
    if (model_.overlap.nodes > 0) separate_repeats();
    if (!model_.connection.is_wanted()) return make_realisable();
    make_connectable(assignment_, model_, moves_, random_);
    make_realisable();
    require_connectable(assignment_, model_, moves_);
  }

 private:
  void make_realisable() {
    make_graphical();
    if (model_.is_directed()) return restore_mixing();
    make_even();
    restore_mixing();
    if (model_.mixing.mu > 0) balance_external_ends();
    LFRGEN_HEAVY_ASSERT(assignment_
                            .communities_where([&](Community c) {
                              return why_not_graphical(
                                         DegreeSequence(profile_of(assignment_.members(c))))
                                  .has_value();
                            })
                            .empty());
  }

  Node size(Community c) const { return assignment_.sizes()[c]; }
  Degree internal(Node seat) const { return assignment_.member(seat).internal; }
  Degree external(Node seat) const { return assignment_.external(assignment_.member(seat).node); }
  Node any_seat() { return random_.below(assignment_.seats()); }
  Node seat_in(Community c) { return assignment_.first_seat(c) + random_.below(size(c)); }
  /// A random seat that could take the member of `seat`, if there is one.
  Node seat_fitting(Node seat) {
    return random_.below(std::max(assignment_.seats_for(internal(seat)), 1U));
  }
  /// Whether a flip keeps the overall mixing within an edge of its target, or brings it nearer.
  bool can_afford(int ends) const {
    const auto drift =
        static_cast<std::int64_t>(assignment_.external_ends() - assignment_.wanted_external_ends());
    return model_.mixing.rule != MixingRule::kMean || drift * ends < 2;
  }

  // Runs before any profile is kept, and so may exchange members directly.
  void separate_repeats() {
    for (Community c = 0; c < assignment_.communities(); ++c) {
      for (Node seat = assignment_.first_seat(c); seat < assignment_.first_seat(c + 1); ++seat) {
        if (assignment_.times_in(assignment_.member(seat).node, c) > 1) separate(seat, c);
      }
    }
  }

  void separate(Node seat, Community here) {
    for (int tries = 0; tries < 20 * Moves::kPatience; ++tries) {
      // A member that is too large for its community can still be repaired; a repeated one cannot.
      const bool picky = tries < Moves::kPatience;
      const Node other = picky ? seat_fitting(seat) : any_seat();
      if (picky && internal(other) >= size(here)) continue;
      if (assignment_.times_in(assignment_.member(seat).node, assignment_.community_of(other)) >
              0 ||
          assignment_.times_in(assignment_.member(other).node, here) > 0) {
        continue;
      }
      return assignment_.exchange(seat, other);
    }
    throw BadDraw{fmt::format("an overlapping node finds no {} distinct communities",
                              model_.overlap.memberships)};
  }

  /// The seats of a community's `count` largest internal degrees, the largest first.
  std::vector<Node> heaviest(Community c, Count count) {
    std::vector<Node> seats(size(c));
    std::iota(seats.begin(), seats.end(), assignment_.first_seat(c));
    const auto last = seats.begin() + static_cast<std::ptrdiff_t>(count);
    std::partial_sort(seats.begin(), last, seats.end(), [&](Node a, Node b) {
      return std::pair(internal(b), a) < std::pair(internal(a), b);
    });
    seats.erase(last, seats.end());
    return seats;
  }

  void make_graphical() {
    const auto fails = [&](Community c) {
      return moves_.worst_of(profile_of(assignment_.members(c))).excess() > 0;
    };
    // An exchange may pass a smaller excess on to a community that has been repaired.
    for (int sweep = 0; sweep < 4; ++sweep) {
      const std::vector<Community> failing = assignment_.communities_where(fails);
      if (failing.empty()) return;
      for (const Community c : failing) relieve(c);
    }
    for (const Community c : assignment_.communities_where(fails)) shed_excess(c);
  }

  /// Lowers the heavy members' degrees, or raises those of the light ones that they need as
  /// neighbours.
  void relieve(Community c) {
    const auto done = [&] { return moves_.worst(c).excess() == 0; };
    for (Count before = ~Count{0}; moves_.may_go_on();) {
      const ErdosGallai worst = moves_.worst(c);
      if (worst.excess() == 0 || worst.excess() >= std::exchange(before, worst.excess())) return;
      const std::vector<Node> heavy = heaviest(c, worst.nodes);
      for (const Node seat : heavy) {
        if (worst.excess() <= heavy.size() && can_afford(1) && !done())
          moves_.flip(seat, 1, Moves::Range::kRounded);
      }
      const auto exchange = [&] {
        if (random_.coin()) {
          const Node seat = heavy[random_.below(heavy.size())];
          const Node other = seat_fitting(seat);
          return internal(other) < internal(seat) && moves_.exchange(seat, other, false);
        }
        const Node seat = seat_in(c);
        const Node other = any_seat();
        return internal(seat) < std::min<Count>(heavy.size(), internal(other)) &&
               moves_.exchange(seat, other, false);
      };
      const auto flip = [&] {
        const bool lower = random_.coin();
        const Node seat = lower ? heavy[random_.below(heavy.size())] : seat_in(c);
        return (lower || internal(seat) < heavy.size()) &&
               moves_.flip(seat, lower ? 1 : -1, Moves::Range::kTolerated);
      };
      if (moves_.search(done, exchange) || moves_.search(done, flip)) return;
    }
  }

  /// Takes the excess from the largest degrees, which leaves the fewest nodes off target.
  void shed_excess(Community c) {
    for (ErdosGallai worst = moves_.worst(c); worst.excess() > 0; worst = moves_.worst(c)) {
      const auto each = static_cast<Degree>(std::max<Count>(worst.excess() / worst.nodes, 1));
      for (const Node seat : heaviest(c, std::min(worst.nodes, worst.excess()))) {
        moves_.externalise(seat, std::min(each, internal(seat)));
      }
    }
  }

  bool flip_any(Community c, int ends, Moves::Range range) {
    const Node start = random_.below(size(c));
    for (Node i = 0; i < size(c) && moves_.may_go_on(); ++i) {
      if (moves_.flip(assignment_.first_seat(c) + (start + i) % size(c), ends, range, 0))
        return true;
    }
    return false;
  }

  bool flip_one(Community c, bool at_any_cost) {
    const int toward = moves_.owed();
    for (const auto range : {Moves::Range::kRounded, Moves::Range::kTolerated}) {
      for (const int ends : {toward, -toward}) {
        if ((at_any_cost || can_afford(ends)) && flip_any(c, ends, range)) return true;
      }
    }
    return false;
  }

  void make_even() {
    moves_.renew_budget();
    const auto is_odd = [&](Community c) {
      Degree parity = 0;
      for (const Member member : assignment_.members(c)) parity ^= member.internal;
      return parity % 2 == 1;
    };
    std::vector<Community> odd = assignment_.communities_where(is_odd);
    // Each flip makes up for the one before.
    if (model_.revision().carries_in_random_order()) shuffle(std::span(odd), random_);
    std::erase_if(odd, [&](Community c) { return flip_one(c, false); });
    // An exchange mends two odd communities, or passes the oddness on to one where it may be
    // mended.
    while (!odd.empty() && moves_.may_go_on()) {
      const Community c = odd.back();
      odd.pop_back();
      if (!moves_.is_odd(c) || flip_one(c, false)) continue;
      int tries = 0;
      moves_.search(
          [&] { return !moves_.is_odd(c); },
          [&] {
            const Node seat = seat_in(c);
            const bool aimed = !odd.empty() && ++tries < Moves::kPatience / 4;
            const Node other = aimed ? seat_in(odd[random_.below(odd.size())]) : seat_fitting(seat);
            if ((internal(seat) + internal(other)) % 2 == 0 || !moves_.exchange(seat, other, true))
              return false;
            if (!aimed) odd.push_back(assignment_.community_of(other));
            return true;
          });
    }
    moves_.renew_budget();
    for (const Community c : assignment_.communities_where(is_odd)) {
      if (flip_one(c, true)) continue;
      while (moves_.is_odd(c)) {
        moves_.externalise(heaviest(c, 1).front(), 1);
        shed_excess(c);
      }
    }
  }

  /// Two flips in one community, which keep its sum even.
  bool flip_two(Community c, int ends, Moves::Range range) {
    const Node seat = seat_in(c);
    if (!moves_.flip(seat, ends, range, 1)) return false;
    if (flip_any(c, ends, range)) return true;
    moves_.undo_flip(seat, ends);
    return false;
  }

  void restore_mixing() {
    if (model_.mixing.mu == 0 || model_.mixing.rule != MixingRule::kMean) return;
    moves_.renew_budget();
    const auto done = [&] {
      const Count wanted = assignment_.wanted_external_ends();
      return assignment_.external_ends() + 1 >= wanted && assignment_.external_ends() <= wanted + 1;
    };
    for (const auto range : {Moves::Range::kRounded, Moves::Range::kTolerated}) {
      moves_.search(done, [&] {
        return flip_two(assignment_.community_of(any_seat()), moves_.owed(), range);
      });
    }
  }

  Count external_ends(Community c) {
    Count ends = 0;
    for (const Member member : assignment_.members(c)) ends += assignment_.external(member.node);
    return ends;
  }

  void balance_external_ends() {
    const Degree largest = degrees_.sorted().max();
    const Count most =
        Count{size(0)} *
        ((model_.mixing.beyond.empty() ? model_.mixing.rounded(largest).high : largest) + 1);
    if (2 * (most + assignment_.adjustments().externalised_ends) <= assignment_.external_ends())
      return;
    moves_.renew_budget();
    const auto dominates = [&](Community c) {
      return 2 * external_ends(c) > assignment_.external_ends();
    };
    for (int sweep = 0; sweep < 8; ++sweep) {
      const std::vector<Community> dominant = assignment_.communities_where(dominates);
      if (dominant.empty()) return;
      if (!balance(dominant.front())) break;
    }
    throw BadDraw{"one community has more external edge ends than all others together"};
  }

  bool balance(Community c) {
    // Its own ends less all others. Overlapping nodes can make this inexact; the next sweep checks.
    auto surplus = static_cast<std::int64_t>(2 * external_ends(c) - assignment_.external_ends());
    const auto exchange = [&] {
      const Node seat = seat_in(c);
      const Node other = any_seat();
      const std::int64_t gain = 2 * (std::int64_t{external(seat)} - external(other));
      if (gain <= 0 || gain > surplus || (internal(seat) + internal(other)) % 2 == 1) return false;
      if (!moves_.exchange(seat, other, true)) return false;
      surplus -= gain;
      return true;
    };
    const auto flip = [&] {
      const Community other = assignment_.community_of(any_seat());
      const int ends = random_.below(8U) == 0 ? -moves_.owed() : moves_.owed();
      if (ends > 0 && other == c) return false;
      if (!flip_two(ends > 0 ? other : c, ends, Moves::Range::kTolerated)) return false;
      surplus -= 2;
      return true;
    };
    const auto done = [&] { return surplus <= 0; };
    return moves_.search(done, exchange) || moves_.search(done, flip);
  }

  Assignment& assignment_;
  const Planting& model_;
  const NodeDegrees& degrees_;
  Random random_;
  Moves moves_;
};

}  // namespace

void repair(Assignment& assignment, const Planting& model, const NodeDegrees& degrees, Seed seed,
            const Progress& progress) {
  Repair(assignment, model, degrees, seed, progress).run();
}

MixingQuality quality_of(const Assignment& assignment, const Mixing& mixing,
                         const NodeDegrees& degrees) {
  MixingQuality quality{assignment.external_ends(), 0};
  for (Node node = 0; assignment.has_outliers() && node < degrees.nodes(); ++node)
    quality.outlier_ends += assignment.is_outlier(node) ? assignment.external(node) : 0;
  if (assignment.adjustments().externalised_ends == 0) return quality;
  std::atomic<Count> off_target{0};
  parallel_ranges(degrees.nodes(), 1U << 15, [&](std::size_t begin, std::size_t end) {
    Count own = 0;
    for (auto node = static_cast<Node>(begin); node < end; ++node)
      own += assignment.is_outlier(node) ||
                     mixing.tolerated(node, degrees[node]).holds(assignment.external(node))
                 ? 0
                 : 1;
    off_target += own;
  });
  quality.off_target = off_target;
  return quality;
}

}  // namespace lfrgen
