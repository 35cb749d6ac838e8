#include "abcd/geometry.hpp"

#include <numeric>

#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// The branches of the geometry's seed.
enum Branch : Count { kSizes, kOrder };

constexpr Community kFree = ~Community{0};

/// The remainders are carried on, so that the mean is exact.
Buffer<Node> grown_offsets(const CommunitySizes& primary, double factor, Seed seed) {
  Buffer<Node> offsets{0};
  double carry = Random(seed).unit();
  for (Community c = 0; c < primary.size(); ++c) {
    carry += factor * primary[c];
    const auto size = static_cast<Node>(carry);
    carry -= size;
    offsets.push_back(offsets.back() + std::min(size, static_cast<Node>(primary.sum())));
  }
  return offsets;
}

/// Returns each point's primary community.
Buffer<Community> part_points(const PointCloud& cloud, const CommunitySizes& primary,
                              PointCommunities& communities, Seed seed, const Progress& progress) {
  Buffer<Community> order(primary.size());
  std::iota(order.begin(), order.end(), 0);
  Random random(seed);
  shuffle(std::span(order), random);
  Buffer<Community> owners(cloud.size(), kFree);
  PointCloud::Search search(cloud);
  Node farthest = 0;
  for (const Community c : order) {
    progress.check();
    while (owners[farthest] != kFree) ++farthest;
    const std::span<Node> points = communities.of(c).first(primary[c]);
    search.run(cloud.centre_of({&farthest, 1}), {owners, kFree, false, farthest}, points);
    for (const Node point : points) owners[point] = c;
  }
  return owners;
}

}  // namespace

PointCommunities overlapping_communities(const PointCloud& cloud, const CommunitySizes& primary,
                                         double mean_memberships, Seed seed,
                                         const Progress& progress) {
  PointCommunities communities{grown_offsets(primary, mean_memberships, seed.split(kSizes)), {}};
  communities.points.resize(communities.offsets.back());
  const Buffer<Community> owners =
      part_points(cloud, primary, communities, seed.split(kOrder), progress);
  const std::size_t grain = divide_up(Count{primary.size()} << 14, cloud.size());
  parallel_ranges(primary.size(), grain, [&](std::size_t begin, std::size_t end) {
    PointCloud::Search search(cloud);
    for (auto c = static_cast<Community>(begin); c < end; ++c) {
      progress.check();
      const std::span<Node> points = communities.of(c);
      search.run(cloud.centre_of(points.first(primary[c])), {owners, c, true},
                 points.subspan(primary[c]));
    }
  });
  return communities;
}

}  // namespace lfrgen
