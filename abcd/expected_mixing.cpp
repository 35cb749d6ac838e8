#include "abcd/expected_mixing.hpp"

namespace lfrgen {
namespace {

/// It is part of what a seed means.
constexpr Count kMostPairs = 1U << 16;

class Estimate {
 public:
  Estimate(const Placed& placed, const NodeDegrees& degrees, const Split& split, Seed seed)
      : seating_(placed.seating),
        memberships_(*placed.memberships),
        degrees_(degrees),
        background_(split.background),
        random_(seed),
        sums_(seating_.communities()) {
    seating_.for_each_community([&](Community c) {
      for (const Member member : seating_.of(c)) {
        sums_[c].internal += member.internal;
        sums_[c].background += background_[member.node];
      }
    });
  }

  double mixing(bool has_partners) {
    double ends = 0;
    double loops = 0;
    for (const double degree : background_) {
      ends += degree;
      loops += degree * degree;
    }
    const auto [inside, taken] = background_pairs();
    const double allowed = ends * ends - loops - taken;
    const double outside = allowed > 0 ? std::clamp(1 - (inside - taken) / allowed, 0.0, 1.0) : 1;
    const auto all = static_cast<double>(degrees_.sorted().ends());
    const double repeats = repeated_ends();
    const double partners = has_partners ? repeats * (all - ends - repeats) / all : 0;
    return (ends + repeats + partners) * outside / all;
  }

 private:
  struct Sums {
    double internal = 0;
    double background = 0;
  };

  /// What the graphs of the communities that two nodes share are expected to do with that pair.
  struct Pair {
    double communities = 0;
    double copies = 0;
    double chance_of_none = 1;
  };

  Pair pair_of(Node u, Node v) const {
    const auto internal = [&](Node node) {
      return (degrees_[node] - background_[node]) /
             static_cast<double>(memberships_.of(node).size());
    };
    const double product = internal(u) * internal(v);
    Pair pair;
    for (const Community c : memberships_.of(u)) {
      if (!std::binary_search(memberships_.of(v).begin(), memberships_.of(v).end(), c)) continue;
      const double chance = std::min(1.0, product / std::max(sums_[c].internal, 1.0));
      pair = {pair.communities + 1, pair.copies + chance, pair.chance_of_none * (1 - chance)};
    }
    return pair;
  }

  /// Of all ordered pairs of background ends: those that share a community, and those that a
  /// community's graph has joined.
  std::array<double, 2> background_pairs() {
    std::array<double, 2> sums{};
    sample([](Sums own) { return own.background * own.background; },
           [&](Member member) { return background_[member.node]; },
           [&](Pair pair, double weight) {
             sums[0] += weight / pair.communities;
             sums[1] += weight / pair.communities * (1 - pair.chance_of_none);
           });
    return sums;
  }

  double repeated_ends() {
    double ends = 0;
    if (memberships_.signatures().empty()) return ends;
    sample([](Sums own) { return own.internal; }, [](Member member) { return member.internal; },
           [&](Pair pair, double weight) {
             if (pair.copies > 0) ends += weight * (1 - (1 - pair.chance_of_none) / pair.copies);
           });
    return ends;
  }

  /// Draws pairs of `ends_of` the members of a community, in proportion to `mass_of` its sums, and
  /// visits those of two nodes with their part of the mass.
  void sample(auto mass_of, auto ends_of, auto visit) {
    double total = 0;
    for (const Sums own : sums_) total += mass_of(own);
    if (total == 0) return;
    const double weight =
        total / static_cast<double>(std::min(kMostPairs, 16 * degrees_.sorted().ends()));
    double carry = random_.unit();
    Buffer<Count> ends;
    for (Community c = 0; c < sums_.size(); ++c) {
      if ((carry += mass_of(sums_[c]) / weight) < 1) continue;
      const std::span<const Member> members = seating_.of(c);
      ends.clear();
      for (Count sum = 0; const Member member : members) ends.push_back(sum += ends_of(member));
      const auto draw = [&] {
        const Count end = random_.below(ends.back());
        return members[std::upper_bound(ends.begin(), ends.end(), end) - ends.begin()].node;
      };
      for (; carry >= 1; carry -= 1) {
        const Node u = draw();
        if (const Node v = draw(); u != v) visit(pair_of(u, v), weight);
      }
    }
  }

  const Seating& seating_;
  const Memberships& memberships_;
  const NodeDegrees& degrees_;
  std::span<const Degree> background_;
  Random random_;
  std::vector<Sums> sums_;
};

}  // namespace

double expected_mixing(const Placed& placed, const NodeDegrees& degrees, const Split& split,
                       const Connection& connection, Seed seed) {
  return degrees.sorted().ends() == 0
             ? 0
             : Estimate(placed, degrees, split, seed).mixing(!connection.is_wanted());
}

}  // namespace lfrgen
