#include "abcd/split.hpp"

#include <cmath>

#include "core/support/error_text.hpp"
#include "core/support/parallel.hpp"
#include "havel_hakimi/erdos_gallai.hpp"

namespace lfrgen {
namespace {

/// The branches of the split's seed.
enum Branch : Count { kRounding, kRepair };

Count ends_of(std::span<const Member> members) {
  Count ends = 0;
  for (const Member member : members) ends += member.internal;
  return ends;
}

ErdosGallai worst_of(std::span<const Member> members) {
  return worst_inequality(profile_of(members));
}

bool is_lighter(Member a, Member b) {
  return make_word(a.internal, a.node) < make_word(b.internal, b.node);
}

class Splitter {
 public:
  Splitter(Placed& placed, const NodeDegrees& degrees, double noise, const Planting& model,
           Seed seed)
      : seating_(placed.seating),
        memberships_(*placed.memberships),
        degrees_(degrees),
        noise_{noise},
        model_(model),
        rounding_(seed.split(kRounding)),
        random_(seed.split(kRepair)),
        split_{noise, Buffer<Degree>(degrees.nodes())} {}

  Split run(const Progress& progress) {
    if (model_.outliers > 0) fill_outliers();
    std::vector<Fault> faults(seating_.communities());
    seating_.for_each_community([&](Community c) {
      progress.check();
      round(c);
      faults[c] = fault_of(seating_.of(c));
    });
    // Communities that overlap take from the same nodes' backgrounds, so they take turns.
    for (Community c = 0; c < faults.size(); ++c) {
      progress.check_at(c);
      if (faults[c] == Fault::kOther) repair(seating_.of(c));
      if (faults[c] == Fault::kOnlyOdd) make_even(seating_.of(c), true);
    }
    return std::move(split_);
  }

 private:
  /// With `kOnlyOdd`, the largest degree may go either way.
  enum class Fault : char { kNone, kOnlyOdd, kOther };

  void fill_outliers() {
    parallel_ranges(degrees_.nodes(), 1U << 15, [&](std::size_t begin, std::size_t end) {
      for (auto node = static_cast<Node>(begin); node < end; ++node) {
        if (memberships_.of(node).empty()) split_.background[node] = degrees_[node];
      }
    });
  }

  // Each of a node's communities finds the same rounding, and the first stores it.
  void round(Community c) {
    const bool overlaps = !memberships_.signatures().empty();
    const std::span<Member> members = seating_.of(c);
    for (std::size_t i = 0; overlaps && i < members.size(); ++i)
      memberships_.prefetch(members[i].node);
    for (std::size_t i = 0; overlaps && i < members.size(); ++i)
      memberships_.prefetch_list(members[i].node);
    for (Member& member : members) {
      const Degree degree = degrees_[member.node];
      Random random(rounding_.split(member.node));
      const Degree background =
          std::min(degree, static_cast<Degree>(noise_.target(degree) + random.unit()));
      const std::span<const Community> own =
          overlaps ? memberships_.of(member.node) : std::span(&c, 1);
      member.internal = degree - background;
      if (own.front() == c) split_.background[member.node] = background;
      if (own.size() == 1) continue;
      const auto count = static_cast<Degree>(own.size());
      const auto index = static_cast<Degree>(std::find(own.begin(), own.end(), c) - own.begin());
      member.internal = (member.internal + (index + random.below(count)) % count) / count;
    }
  }

  Degree cut_of(std::span<const Member> members) const {
    return model_.connection.cut_for(members.size());
  }
  bool lacks_ends(std::span<const Member> members) const {
    const Degree cut = cut_of(members);
    const auto is_light = [&](Member member) { return member.internal < cut; };
    return cut > 0 && (ends_of(members) < 2 * (members.size() - 1) ||
                       std::any_of(members.begin(), members.end(), is_light));
  }

  Fault fault_of(std::span<const Member> members) const {
    std::vector<ValueGroup> profile = profile_of(members);
    if (worst_inequality(profile).excess() > 0 || lacks_ends(members)) return Fault::kOther;
    if (ends_of(members) % 2 == 0) return Fault::kNone;
    if (cut_of(members) > 0) return Fault::kOther;
    const ValueGroup raised{profile.front().value + 1, 1};
    if (--profile.front().count == 0) profile.erase(profile.begin());
    profile.insert(profile.begin(), raised);
    return worst_inequality(profile).excess() == 0 ? Fault::kOnlyOdd : Fault::kOther;
  }

  void to_background(Member& member, Degree ends) {
    member.internal -= ends;
    split_.background[member.node] += ends;
  }
  bool from_background(Member& member, std::span<const Member> members) {
    if (split_.background[member.node] == 0 || member.internal + 1 >= members.size()) return false;
    --split_.background[member.node];
    ++member.internal;
    return true;
  }

  /// The largest member rounds the other way. One fewer at the largest degree is always graphical.
  void make_even(std::span<Member> members, bool may_rise) {
    Member& largest = *std::max_element(members.begin(), members.end(), is_lighter);
    const bool was_rounded_down =
        split_.background[largest.node] > noise_.target(degrees_[largest.node]);
    if (!(may_rise && was_rounded_down && from_background(largest, members)))
      to_background(largest, 1);
    ++split_.flipped_roundings;
  }

  void repair(std::span<Member> members) {
    shed_excess(members);
    if (cut_of(members) > 0) {
      take_ends_for_cut(members);
      shed_excess(members);
    }
    if (ends_of(members) % 2 == 1) make_even(members, false);
    LFRGEN_ASSERT(worst_of(members).excess() == 0);
    if (!lacks_ends(members)) return;
    throw BadDraw{fmt::format("a community of {} nodes has too few edges for {}", members.size(),
                              model_.connection.name(model_.names()))};
  }

  /// Takes the excess from the largest degrees, and levels those.
  void shed_excess(std::span<Member> members) {
    for (ErdosGallai worst = worst_of(members); worst.excess() > 0; worst = worst_of(members)) {
      const Degree largest = std::max_element(members.begin(), members.end(), is_lighter)->internal;
      const auto step = static_cast<Degree>(std::max<Count>(worst.excess() / worst.nodes, 1));
      const Degree level = largest - std::min(largest, step);
      Count left = worst.excess();
      for (Member& member : members) {
        const auto ends = static_cast<Degree>(
            std::min<Count>(left, member.internal - std::min(member.internal, level)));
        to_background(member, ends);
        split_.externalised_ends += ends;
        left -= ends;
      }
    }
  }

  /// Up to the cut at each member, and up to an even sum that is enough for a spanning tree.
  void take_ends_for_cut(std::span<Member> members) {
    const Count before = ends_of(members);
    for (Member& member : members) {
      while (member.internal < cut_of(members) && from_background(member, members)) {
      }
    }
    Count ends = ends_of(members);
    const Count wanted = std::max<Count>(ends + ends % 2, 2 * (members.size() - 1));
    for (Count tries = 64 * members.size(); ends < wanted && tries > 0; --tries) {
      Member& member = members[random_.below(members.size())];
      ends += from_background(member, members) ? 1 : 0;
    }
    split_.internalised_ends += ends - before;
  }

  Seating& seating_;
  const Memberships& memberships_;
  const NodeDegrees& degrees_;
  Mixing noise_;
  const Planting& model_;
  Seed rounding_;
  Random random_;
  Split split_;
};

}  // namespace

Split split_degrees(Placed& placed, const NodeDegrees& degrees, double noise, const Planting& model,
                    Seed seed, const Progress& progress) {
  return Splitter(placed, degrees, noise, model, seed).run(progress);
}

}  // namespace lfrgen
