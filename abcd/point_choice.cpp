#include "abcd/point_choice.hpp"

#include <cmath>

#include "core/graph/counting_sort.hpp"
#include "core/support/portable_math.hpp"
#include "core/support/roots.hpp"

namespace lfrgen {
namespace {

/// The branches of the choice's seed.
enum Branch : Count { kKinds, kPoints, kExchanges };

/// A point, and its number of communities.
struct Point {
  Node number;
  Node memberships;
};

/// By the largest degree that they admit.
Ranked<Point> ranked_points(PointCommunities& communities, Node points, double inside,
                            Degree largest) {
  struct Room {
    Node memberships = 0;
    Node smallest = kNoNode;
  };
  Buffer<Room> rooms(points);
  for (Community c = 0; c < communities.size(); ++c) {
    const auto size = static_cast<Node>(communities.of(c).size());
    for (const Node point : communities.of(c))
      rooms[point] = {rooms[point].memberships + 1, std::min(rooms[point].smallest, size)};
  }
  const double stretch = 1 / std::max(inside, 1e-12);
  return counting_sort<Point>(points, largest, [&](Node point, auto take) {
    const auto [memberships, smallest] = rooms[point];
    const double admitted = memberships * (smallest - 1.0) * stretch + 1e-9;
    take(static_cast<Degree>(std::min<double>(admitted, largest)), Point{point, memberships});
  });
}

class Chooser {
 public:
  Chooser(const DegreeSequence& degrees, Ranked<Point> points, Seed seed, const Progress& progress)
      : degrees_(degrees), points_(std::move(points)), seed_(seed), progress_(progress) {
    for (const Point point : points_.items) {
      if (point.memberships >= totals_.size()) totals_.resize(point.memberships + 1, 0);
      ++totals_[point.memberships];
    }
  }

  /// What the exponent would give. It is undefined if either number is the same at all nodes.
  std::optional<double> correlation_at(double exponent) const {
    double products = 0;
    sweep(
        exponent, [](Point /*admitted*/) {},
        [&](Degree degree, Node memberships) { products += 1.0 * degree * memberships; });
    return correlation_of(products);
  }

  /// The point of each rank.
  Buffer<Point> choose(double exponent) const {
    std::vector<Buffer<Node>> admitted(totals_.size());
    for (std::size_t kind = 0; kind < totals_.size(); ++kind) admitted[kind].reserve(totals_[kind]);
    Buffer<Point> chosen;
    chosen.reserve(degrees_.nodes());
    Random random(seed_.split(kPoints));
    sweep(
        exponent, [&](Point point) { admitted[point.memberships].push_back(point.number); },
        [&](Degree /*degree*/, Node memberships) {
          Buffer<Node>& free = admitted[memberships];
          chosen.push_back(
              {std::exchange(free[random.below(free.size())], free.back()), memberships});
          free.pop_back();
        });
    return chosen;
  }

  /// From the sum of each node's degree times its number of communities.
  std::optional<double> correlation_of(double products) const {
    const double nodes = degrees_.nodes();
    const double mean_degree = static_cast<double>(degrees_.sum()) / nodes;
    double mean = 0;
    for (std::size_t kind = 0; kind < totals_.size(); ++kind)
      mean += static_cast<double>(kind) * totals_[kind];
    mean /= nodes;
    const auto square = [](double x) { return x * x; };
    double of_degrees = 0;
    for (const ValueGroup group : degrees_.groups())
      of_degrees += square(group.value - mean_degree) * group.count;
    double of_memberships = 0;
    for (std::size_t kind = 0; kind < totals_.size(); ++kind)
      of_memberships += square(static_cast<double>(kind) - mean) * totals_[kind];
    if (of_degrees == 0 || of_memberships == 0) return std::nullopt;
    return (products - nodes * mean_degree * mean) / std::sqrt(of_degrees * of_memberships);
  }

 private:
  /// Draws only each node's number of communities, which is all that the correlation depends on.
  void sweep(double exponent, auto admit, auto take) const {
    const std::size_t kinds = totals_.size();
    std::vector<double> weights(kinds);
    for (std::size_t kind = 1; kind < kinds; ++kind)
      weights[kind] = power(static_cast<double>(kind), exponent);
    std::vector<double> free(kinds, 0);
    Random random(seed_.split(kKinds));
    Node admitted = 0;
    for (Node rank = 0; rank < degrees_.nodes(); ++rank) {
      progress_.check_at(rank);
      const Degree degree = degrees_[rank];
      for (;
           admitted < degrees_.nodes() && (admitted == rank || points_.values[admitted] >= degree);
           ++admitted) {
        admit(points_.items[admitted]);
        ++free[points_.items[admitted].memberships];
      }
      const Node kind = draw_kind(weights, free, random);
      --free[kind];
      take(degree, kind);
    }
  }

  /// The weights span too many powers of ten for a sum that is kept up to date.
  static Node draw_kind(std::span<const double> weights, std::span<const double> free,
                        Random& random) {
    double total = 0;
    for (std::size_t kind = 1; kind < free.size(); ++kind) total += weights[kind] * free[kind];
    const double drawn = random.unit() * total;
    Node below = 1;
    double sum = 0;
    for (std::size_t kind = 1; kind < free.size(); ++kind)
      below += (sum += weights[kind] * free[kind]) <= drawn ? 1 : 0;
    return below;
  }

  const DegreeSequence& degrees_;
  Ranked<Point> points_;
  Seed seed_;
  const Progress& progress_;
  /// The points by their number of communities.
  std::vector<Node> totals_;
};

/// A node needs `cut` edges in each of its communities. One that has too few exchanges its point
/// with a random node that has enough.
void make_room_for_cuts(std::span<Point> chosen, const DegreeSequence& degrees,
                        const Planting& model, Degree cut, Seed seed) {
  constexpr int kMostTries = 10'000;
  Random random(seed);
  const auto fits = [&](Node rank, Point point) {
    return degrees[rank] >= Count{cut} * point.memberships;
  };
  for (Node rank = 0; rank < chosen.size(); ++rank) {
    for (int tries = 0; !fits(rank, chosen[rank]); ++tries) {
      if (tries == kMostTries) {
        throw BadDraw{fmt::format("too few nodes have the edges for {} in {} communities",
                                  model.connection.name(model.names()), chosen[rank].memberships)};
      }
      const Node other = random.below(degrees.nodes());
      if (fits(other, chosen[rank]) && fits(rank, chosen[other]))
        std::swap(chosen[rank], chosen[other]);
    }
  }
}

}  // namespace

PointChoice choose_points(const AbcdLaws& laws, RankedNodes members, PointCommunities& communities,
                          double inside, Seed seed, const Progress& progress) {
  const DegreeSequence& degrees = members.degrees;
  const Chooser chooser(degrees, ranked_points(communities, degrees.nodes(), inside, degrees.max()),
                        seed, progress);
  const RootSearch search{
      .low = -60, .high = 60, .guess = 0, .slope = 0.2, .tolerance = 0.005, .resolution = 0.002};
  const auto miss = [&](double exponent) -> std::optional<double> {
    const double wanted = laws.options.degree_correlation;
    return chooser.correlation_at(exponent).value_or(wanted) - wanted;
  };
  Buffer<Point> chosen = chooser.choose(search.nearest(miss).value());
  if (const Degree cut = laws.planting.connection.cut_for(laws.largest_community()))
    make_room_for_cuts(chosen, degrees, laws.planting, cut, seed.split(kExchanges));
  Buffer<Node> node_at(chosen.size());
  double products = 0;
  for (Node rank = 0; rank < chosen.size(); ++rank) {
    node_at[chosen[rank].number] = members.nodes[rank];
    products += 1.0 * degrees[rank] * chosen[rank].memberships;
  }
  return {std::move(node_at), chooser.correlation_of(products)};
}

}  // namespace lfrgen
