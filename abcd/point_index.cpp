#include "abcd/point_index.hpp"

#include <cmath>
#include <nanoflann.hpp>

#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"
#include "core/support/vector_sort.hpp"

namespace lfrgen {
namespace {

using Coordinate = PointCloud::Coordinate;
using Place = PointCloud::Place;

constexpr int kRadius = PointCloud::kRadius;
constexpr std::size_t kLeafSize = 48;
/// Above every squared distance.
constexpr double kEverywhere = 0x1p32;

/// Some of the points, as nanoflann reads them.
struct Points {
  std::size_t kdtree_get_point_count() const { return numbers.size(); }
  std::int32_t kdtree_get_pt(std::size_t index, std::size_t axis) const {
    return coordinates[index * dimension + axis];
  }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }

  std::size_t dimension;
  Buffer<Coordinate> coordinates{};
  Buffer<Node> numbers{};
};

Points points_among(const PointCloud& cloud, Node begin, Node end, PointFilter filter) {
  Points points{cloud.dimension()};
  points.numbers.reserve(end - begin);
  for (Node point = begin; point < end; ++point) {
    if (filter(point)) points.numbers.push_back(point);
  }
  points.coordinates.resize(points.numbers.size() * points.dimension);
  for (Coordinate* next = points.coordinates.data(); const Node point : points.numbers) {
    for (const Coordinate x : cloud[point]) *next++ = x;
  }
  return points;
}

/// A metric for nanoflann that sums whole numbers, which is exact and faster.
struct SquaredDistance {
  using ElementType = std::int32_t;
  using DistanceType = double;

  explicit SquaredDistance(const Points& its_points) : points(its_points) {}

  // NOLINTNEXTLINE(readability-identifier-naming)
  double evalMetric(const ElementType* place, Node index, std::size_t dimension) const {
    const Coordinate* const point = &points.coordinates[index * dimension];
    Index square = 0;
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      const auto difference = static_cast<Index>(place[axis] - point[axis]);
      square += difference * difference;
    }
    return square;
  }
  static double accum_dist(double a, double b, std::size_t /*axis*/) { return (a - b) * (a - b); }

  const Points& points;
};

/// A result set for nanoflann, whose own take time in the square of the number that is wanted. It
/// gathers the points below a bound, and lowers that whenever it has twice enough.
class Nearest {
 public:
  using DistanceType = double;
  using IndexType = Node;

  Nearest(std::size_t wanted, double bound, PointFilter filter, Buffer<Word>& room)
      : wanted_(wanted), bound_(bound), filter_(filter), found_(room_for(room, 2 * wanted)) {}

  /// The next tree has the points with these numbers.
  void begin_tree(std::span<const Node> numbers) { numbers_ = numbers; }

  // NOLINTBEGIN(readability-identifier-naming)
  double worstDist() const { return bound_; }
  bool addPoint(double square, Node index) {
    const Node point = numbers_[index];
    found_[size_] = make_word(static_cast<Index>(square), point);
    size_ += filter_(point) ? 1 : 0;
    if (size_ == 2 * wanted_) sort();
    return true;
  }
  // NOLINTEND(readability-identifier-naming)
  bool full() const { return size_ >= wanted_; }
  std::size_t size() const { return size_; }
  void sort() {
    if (size_ <= wanted_) return;
    finish();
    size_ = wanted_;
    bound_ = upper(found_[size_ - 1]) + 1.0;
  }

  /// For a full one: the squared distances and the points, the nearest first.
  std::span<const Word> finish() {
    vector_sort({found_, size_});
    return {found_, wanted_};
  }

 private:
  std::size_t wanted_;
  double bound_;
  PointFilter filter_;
  Word* found_;
  std::size_t size_ = 0;
  std::span<const Node> numbers_;
};

}  // namespace

struct PointIndex::Region {
  explicit Region(Points its_points)
      : points(std::move(its_points)),
        box(points.dimension, {kRadius, -kRadius}),
        tree(static_cast<int>(points.dimension), points, {kLeafSize}) {
    for (std::size_t index = 0; index < points.numbers.size(); ++index) {
      for (std::size_t axis = 0; axis < box.size(); ++axis) {
        const std::int32_t x = points.kdtree_get_pt(index, axis);
        box[axis] = {std::min(box[axis].first, x), std::max(box[axis].second, x)};
      }
    }
  }

  /// None of its points has a smaller squared distance.
  double gap_to(const Place& place) const {
    double square = 0;
    for (std::size_t axis = 0; axis < box.size(); ++axis) {
      const std::int32_t nearest = std::clamp(place[axis], box[axis].first, box[axis].second);
      square += SquaredDistance::accum_dist(place[axis], nearest, axis);
    }
    return square;
  }

  Points points;
  std::vector<std::pair<std::int32_t, std::int32_t>> box;
  nanoflann::KDTreeSingleIndexAdaptor<SquaredDistance, Points, -1, Node> tree;
};

PointIndex::PointIndex(const PointCloud& cloud, PointFilter filter, const Progress& progress)
    : cloud_size_(cloud.size()), regions_(cloud.region_ends().size()) {
  const std::span<const Node> ends = cloud.region_ends();
  parallel_for(regions_.size(), [&](std::size_t i) {
    progress.check();
    Points points = points_among(cloud, i == 0 ? 0 : ends[i - 1], ends[i], filter);
    if (!points.numbers.empty()) regions_[i] = std::make_unique<Region>(std::move(points));
  });
}

PointIndex::~PointIndex() = default;

// The first bound is a guess, which changes only the time.
void PointIndex::Search::run(const PointIndex& index, const Place& place, PointFilter filter,
                             std::span<Node> out) {
  if (out.empty()) return;
  std::vector<std::pair<double, const Region*>> regions;
  for (const auto& region : index.regions_) {
    if (region) regions.emplace_back(region->gap_to(place), region.get());
  }
  std::sort(regions.begin(), regions.end());
  const double exponent = 2.0 / static_cast<double>(place.size());
  const double usual =
      std::pow(static_cast<double>(out.size()) / index.cloud_size_, exponent) * kRadius * kRadius;
  for (double bound = 1 + usual * stretch_ * std::pow(1.6, exponent);;
       bound *= std::pow(4, exponent)) {
    Nearest nearest(out.size(), bound, filter, found_);
    for (const auto& [gap, region] : regions) {
      if (gap >= nearest.worstDist()) break;
      nearest.begin_tree(region->points.numbers);
      region->tree.radiusSearchCustomCallback(place.data(), nearest);
    }
    if (nearest.full()) {
      const std::span<const Word> found = nearest.finish();
      std::transform(found.begin(), found.end(), out.begin(), lower);
      stretch_ = (stretch_ + upper(found.back()) / usual) / 2;
      return;
    }
    LFRGEN_ALWAYS_ASSERT(bound < kEverywhere);
  }
}

}  // namespace lfrgen
