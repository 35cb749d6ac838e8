#include "abcd/placement.hpp"

#include <cmath>

#include "abcd/geometry.hpp"
#include "abcd/point_choice.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// The branches of the placement's seed.
enum Branch : Count { kOutliers, kSeats, kPoints, kGeometry };

/// The nodes that are no outliers, by falling degree.
RankedNodes draw_members(const AbcdLaws& laws, const NodeDegrees& degrees, Seed seed) {
  RankedNodes all{degrees.sorted(), degrees.nodes_by_rank()};
  Node wanted = laws.planting.outliers;
  if (wanted == 0) return all;
  const Degree heaviest = largest_outlier_degree(all.degrees, laws.likely_noise(), wanted);
  Random random(seed);
  ValueTable counts(all.degrees.max());
  Node kept = 0;
  for (Node rank = 0; rank < degrees.nodes(); ++rank) {
    const Degree degree = all.degrees[rank];
    if (degree <= heaviest && random.below(degrees.nodes() - rank) < wanted) {
      --wanted;
    } else {
      all.nodes[kept++] = all.nodes[rank];
      ++counts[degree];
    }
  }
  if (wanted > 0) throw BadDraw{"too few nodes have degrees that an outlier can have"};
  all.nodes.resize(kept);
  return {DegreeSequence(counts.groups()), std::move(all.nodes)};
}

/// 1 - ξφ: about the share of a node's neighbours that lie in its community.
double share_inside(const AbcdLaws& laws, const CommunitySizes& primary) {
  if (!laws.options.noise) return 1 - laws.planting.mixing.mu;
  const double noise = *laws.options.noise;
  const double members = laws.members();
  double squares = 0;
  for (const ValueGroup group : primary.groups())
    squares += group.value / members * (group.value / members) * group.count;
  if (laws.planting.outliers > 0)
    squares *= members * noise / (members * noise + laws.planting.outliers);
  return 1 - noise * (1 - squares);
}

Seating seat_in_partition(RankedNodes members, const CommunitySizes& sizes, double inside,
                          Seed seed, const Progress& progress) {
  Seating seating{{0}, Buffer<Member>(members.nodes.size())};
  for (Community c = 0; c < sizes.size(); ++c)
    seating.offsets.push_back(seating.offsets.back() + sizes[c]);
  std::transform(members.nodes.begin(), members.nodes.end(), seating.members.begin(),
                 [](Node node) {
                   return Member{node, 0};
                 });
  const auto eligible = [&](Degree degree) {
    const auto is_large = [&](const Node& offset) {
      return (&offset)[1] - offset >= inside * degree + 1 - 1e-9;
    };
    return *std::partition_point(seating.offsets.begin(), seating.offsets.end() - 1, is_large);
  };
  seat_at_random(seating.members, members.degrees, eligible, seed, progress);
  return seating;
}

Memberships memberships_of_partition(const Seating& seating, Node nodes) {
  Memberships memberships(nodes);
  seating.for_each_community([&](Community c) {
    for (const Member member : seating.of(c)) memberships.set(member.node, c);
  });
  return memberships;
}

// Nearby points have the same communities, so the lists are gathered by point, in the cache.
Memberships memberships_of_points(PointCommunities& communities, const Buffer<Node>& node_at,
                                  Node nodes) {
  Buffer<Node> ends(node_at.size() + 1, 0);
  for (const Node point : communities.points) ++ends[point + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  Buffer<Community> lists(communities.points.size());
  for (Community c = 0; c < communities.size(); ++c) {
    for (const Node point : communities.of(c)) lists[ends[point]++] = c;
  }
  Memberships memberships(nodes);
  for (Node point = 0, begin = 0; point < node_at.size(); begin = ends[point++])
    memberships.set(node_at[point], std::span(lists).subspan(begin, ends[point] - begin));
  return memberships;
}

Placed place_at_points(const AbcdLaws& laws, RankedNodes members, const CommunitySizes& primary,
                       Seed seed, const Progress& progress) {
  PointCommunities communities = overlapping_communities(
      PointCloud(laws.members(), laws.options.dimension, seed.split(kPoints), progress), primary,
      laws.options.mean_memberships, seed.split(kGeometry), progress);
  const PointChoice choice =
      choose_points(laws, std::move(members), communities, share_inside(laws, primary),
                    seed.split(kSeats), progress);
  const auto memberships = std::make_shared<Memberships>(
      memberships_of_points(communities, choice.node_at, laws.planting.nodes()));
  Seating seating{std::move(communities.offsets), Buffer<Member>(communities.points.size())};
  std::transform(communities.points.begin(), communities.points.end(), seating.members.begin(),
                 [&](Node point) {
                   return Member{choice.node_at[point], 0};
                 });
  release(communities.points);
  memberships->sign();
  return {std::move(seating), memberships, choice.correlation};
}

}  // namespace

Placed place_nodes(const AbcdLaws& laws, const NodeDegrees& degrees, const CommunitySizes& primary,
                   Seed seed, const Progress& progress) {
  RankedNodes members = draw_members(laws, degrees, seed.split(kOutliers));
  if (laws.options.overlaps())
    return place_at_points(laws, std::move(members), primary, seed, progress);
  Seating seating = seat_in_partition(std::move(members), primary, share_inside(laws, primary),
                                      seed.split(kSeats), progress);
  auto memberships =
      std::make_shared<Memberships>(memberships_of_partition(seating, degrees.nodes()));
  return {std::move(seating), std::move(memberships)};
}

}  // namespace lfrgen
