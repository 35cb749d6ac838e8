#include "lfr/communities/connectable.hpp"

#include <numeric>
#include "model/bad_draw.hpp"

namespace lfrgen {
namespace {

Count lack_in(Community c, const Assignment& assignment, const Moves& moves) {
  return moves.lack_of(profile_of(assignment.members(c)));
}

[[noreturn]] void fail_inside(Node size, const Planting& model) {
  throw BadDraw{fmt::format("a community of {} nodes has too few internal edges for {}", size,
                            model.connection.name(model.names()))};
}

[[noreturn]] void fail_outside(Node size, const Planting& model) {
  throw BadDraw{fmt::format("a community of {} nodes has no external edge, which {} needs", size,
                            model.name("connected"))};
}

/// No exchange changes these sums, and the flips have to cancel out.
void require_sums(const Assignment& assignment, const Planting& model, const Moves& moves) {
  if (!model.mixing.is_overall() || !model.mixing.beyond.empty()) return;
  Count internal = 0;
  Count needed = 0;
  for (Community c = 0; c < assignment.communities(); ++c) {
    const Node size = assignment.sizes()[c];
    for (const Member member : assignment.members(c)) internal += member.internal;
    needed += moves.lack_of(std::array{ValueGroup{0, size}});
  }
  const auto ends = static_cast<double>(internal + assignment.external_ends());
  const auto slack =
      static_cast<Count>(ends * MixingQuality::tolerance(model.nodes(), static_cast<Count>(ends)));
  if (needed > internal + slack) {
    throw BadDraw{fmt::format("{} needs a mean internal degree of {:.3g} in these communities, and "
                              "{} {} leaves {:.3g}",
                              model.connection.name(model.names()),
                              static_cast<double>(needed) / model.nodes(), model.name("mixing"),
                              model.mixing.mu, static_cast<double>(internal) / model.nodes()),
                  false, "Raise the degrees, lower the mixing, or make the communities smaller"};
  }
  const Count links = (assignment.external_ends() + slack) / (model.is_directed() ? 1 : 2) +
                      model.seats() - model.members();
  if (moves.needs_exits() && links + 1 < assignment.communities()) {
    throw BadDraw{
        fmt::format("{} needs {} edges between the communities, and {} {} gives at most {}",
                    model.name("connected"), assignment.communities() - 1, model.name("mixing"),
                    model.mixing.mu, links),
        false, "Raise the degrees or the mixing, or make the communities larger"};
  }
}

/// Under log10, the lightest nodes fit only the small communities.
void require_small_seats(const Assignment& assignment, const Planting& model) {
  if (model.connection.min_cut.rule != MinCut::Rule::kLog10) return;
  // By cut: the seats that need no more, less the members that can have no more.
  std::array<std::int64_t, well_connected_cut(kMaxNodes) + 1> spare{};
  for (Community c = 0; c < assignment.communities(); ++c) {
    spare[model.connection.cut_for(assignment.sizes()[c])] += assignment.sizes()[c];
    for (const Member member : assignment.members(c)) {
      if (assignment.overlaps(member.node)) continue;
      const Degree degree = member.internal + assignment.external(member.node);
      const Degree most = degree - model.mixing.tolerated(member.node, degree).low;
      --spare[std::min<std::size_t>(most, spare.size() - 1)];
    }
  }
  std::partial_sum(spare.begin(), spare.end(), spare.begin());
  for (Degree cut = 1; cut < spare.size(); ++cut) {
    if (spare[cut] >= 0) continue;
    throw BadDraw{
        fmt::format("{} lets a node with an internal degree of {} join only communities below 1{} "
                    "nodes, and those lack {} places",
                    model.connection.name(model.names()), cut, std::string(cut, '0'), -spare[cut])};
  }
}

class Connecting {
 public:
  Connecting(Assignment& assignment, const Planting& model, Moves& moves, Random& random)
      : assignment_(assignment), model_(model), moves_(moves), random_(random) {}

  /// Whether the degrees stay graphical is left to the next step of the repair.
  void raise_members(Community c) {
    moves_.worst(c);  // It keeps the profile at hand.
    for (Node seat = assignment_.first_seat(c); seat < assignment_.first_seat(c + 1); ++seat) {
      while (internal(seat) < cut_of(c) && raise(seat, c, Moves::Range::kTolerated)) {
      }
    }
  }

  void fill(Community c) {
    const auto done = [&] { return moves_.lack(c) == 0; };
    moves_.worst(c);
    for (Node seat = assignment_.first_seat(c); seat < assignment_.first_seat(c + 1); ++seat)
      moves_.search([&] { return internal(seat) >= cut_of(c); },
                    [&] { return take_heavier(seat); });
    // An exchange leaves the mixing as it is, where a flip has to be made up for.
    if (moves_.search(done, [&] { return take_heavier(seat_in(c)); })) return;
    for (const auto range : {Moves::Range::kRounded, Moves::Range::kTolerated}) {
      if (moves_.search(done, [&] { return raise(seat_in(c), c, range); })) return;
    }
    for (int again = 0; again < kMoreSearches; ++again) {
      if (moves_.search(done, [&] { return take_heavier(seat_in(c)); })) return;
    }
    fail_inside(size(c), model_);
  }

  void open(Community c) {
    const auto done = [&] { return moves_.has_exit(c); };
    const auto exchange = [&] {
      const Node other = any_seat();
      return assignment_.external(assignment_.member(other).node) > 0 &&
             moves_.exchange(seat_in(c), other, true);
    };
    const auto flip = [&] { return moves_.flip(seat_in(c), 1, Moves::Range::kRounded); };
    for (int again = 0; again < kMoreSearches; ++again) {
      if (moves_.search(done, exchange) || moves_.search(done, flip)) return;
      // A tree has no end to spare for a flip.
      bool has_taken = false;
      moves_.search([&] { return has_taken; },
                    [&] { return has_taken = take_heavier(seat_in(c), true); });
    }
    fail_outside(size(c), model_);
  }

 private:
  /// One community of very many would always run out of patience.
  static constexpr int kMoreSearches = 16;

  Node size(Community c) const { return assignment_.sizes()[c]; }
  Degree internal(Node seat) const { return assignment_.member(seat).internal; }
  Node seat_in(Community c) { return assignment_.first_seat(c) + random_.below(size(c)); }

  Node any_seat() { return random_.below(assignment_.seats()); }
  Degree cut_of(Community c) const { return model_.connection.cut_for(size(c)); }

  bool raise(Node seat, Community c, Moves::Range range) {
    return internal(seat) + 1 < size(c) && moves_.flip(seat, -1, range, ~Count{0});
  }
  bool take_heavier(Node seat, bool if_no_worse = false) {
    const Node other = any_seat();
    return internal(other) > internal(seat) && moves_.exchange(seat, other, if_no_worse);
  }

  Assignment& assignment_;
  const Planting& model_;
  Moves& moves_;
  Random& random_;
};

}  // namespace

void make_connectable(Assignment& assignment, const Planting& model, Moves& moves, Random& random) {
  Connecting connecting(assignment, model, moves, random);
  require_sums(assignment, model, moves);
  require_small_seats(assignment, model);
  const auto lacking = [&] {
    return assignment.communities_where(
        [&](Community c) { return lack_in(c, assignment, moves) > 0; });
  };
  // A member that is passed on must not bring a lack with it.
  for (const Community c : lacking()) connecting.raise_members(c);
  for (const Community c : lacking()) connecting.fill(c);
  moves.renew_budget();
  if (!moves.needs_exits()) return;
  moves.keep_exits();
  for (const Community c :
       assignment.communities_where([&](Community each) { return !moves.has_exit(each); }))
    connecting.open(c);
  moves.renew_budget();
}

void require_connectable(const Assignment& assignment, const Planting& model, const Moves& moves) {
  for (const Community c : assignment.communities_where(
           [&](Community each) { return lack_in(each, assignment, moves) > 0; })) {
    fail_inside(assignment.sizes()[c], model);
  }
  for (Community c = 0; moves.needs_exits() && c < assignment.communities(); ++c) {
    if (!moves.has_exit(c)) fail_outside(assignment.sizes()[c], model);
  }
}

}  // namespace lfrgen
