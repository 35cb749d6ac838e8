#include "abcd/geometry.hpp"

#include <numeric>

#include "abcd/point_index.hpp"
#include "core/support/parallel.hpp"
#include "core/support/vector_sort.hpp"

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

class Geometry {
 public:
  Geometry(const PointCloud& cloud, const CommunitySizes& primary, PointCommunities& communities,
           const Progress& progress)
      : cloud_(cloud),
        primary_(primary),
        communities_(communities),
        progress_(progress),
        owners_(cloud.size(), kFree) {}

  void part_points(Seed seed) {
    Buffer<Community> order(primary_.size());
    std::iota(order.begin(), order.end(), 0);
    Random random(seed);
    shuffle(std::span(order), random);
    const Buffer<Node> by_distance = cloud_.farthest_first();
    const Node* farthest = by_distance.data();
    const PointFilter is_free{owners_, kFree, false};
    PointIndex::Search search;
    for (Node free = cloud_.size(); const Community c : order) {
      progress_.check();
      if (!index_ || is_stale(free)) build_index(is_free, free);
      while (!is_free(*farthest)) ++farthest;
      const std::span<Node> points = communities_.of(c).first(primary_[c]);
      search.run(*index_, cloud_.centre_of({farthest, 1}), is_free, points);
      for (const Node point : points) owners_[point] = c;
      free -= primary_[c];
    }
  }

  void grow() {
    if (indexed_ < cloud_.size()) build_index({owners_, kFree, true}, cloud_.size());
    // Neighbours in this order search among the same points, which are then in the cache.
    Buffer<Word> order(primary_.size());
    for (Community c = 0; c < order.size(); ++c)
      order[c] = make_word(communities_.of(c).front(), c);
    vector_sort(order);
    const std::size_t grain = divide_up(Count{primary_.size()} << 14, cloud_.size());
    parallel_ranges(order.size(), grain, [&](std::size_t begin, std::size_t end) {
      PointIndex::Search search;
      for (const Word key : std::span(order).subspan(begin, end - begin)) {
        progress_.check();
        const Community c = lower(key);
        const std::span<Node> points = communities_.of(c);
        search.run(*index_, cloud_.centre_of(points.first(primary_[c])), {owners_, c, true},
                   points.subspan(primary_[c]));
      }
    });
  }

 private:
  /// In many dimensions, most points near the farthest free one are taken, and slow the search.
  bool is_stale(Node free) const {
    return cloud_.dimension() > 3 && free < indexed_ - indexed_ / 4 && indexed_ > 1024;
  }

  void build_index(PointFilter filter, Node points) {
    index_.reset();
    index_.emplace(cloud_, filter, progress_);
    indexed_ = points;
  }

  const PointCloud& cloud_;
  const CommunitySizes& primary_;
  PointCommunities& communities_;
  const Progress& progress_;
  /// Each point's primary community.
  Buffer<Community> owners_;
  std::optional<PointIndex> index_;
  Node indexed_ = 0;
};

}  // namespace

PointCommunities overlapping_communities(const PointCloud& cloud, const CommunitySizes& primary,
                                         double mean_memberships, Seed seed,
                                         const Progress& progress) {
  PointCommunities communities{grown_offsets(primary, mean_memberships, seed.split(kSizes)), {}};
  communities.points.resize(communities.offsets.back());
  Geometry geometry(cloud, primary, communities, progress);
  geometry.part_points(seed.split(kOrder));
  geometry.grow();
  return communities;
}

}  // namespace lfrgen
