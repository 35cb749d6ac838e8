#include "abcd/point_cloud.hpp"

#include <cmath>

#include "core/support/parallel.hpp"
#include "core/support/portable_math.hpp"
#include "core/support/vector_sort.hpp"

namespace lfrgen {
namespace {

using Coordinate = PointCloud::Coordinate;

constexpr std::size_t kGrain = 1U << 14;
/// The bits of a point's place on the Z curve, and those of them that tell its region.
constexpr unsigned kCurveBits = 18;
constexpr unsigned kRegionBits = 4;

/// Two independent normal numbers, by Marsaglia's polar method.
std::array<double, 2> normal_pair(Random& random) {
  for (;;) {
    const double x = 2 * random.unit() - 1;
    const double y = 2 * random.unit() - 1;
    const double square = x * x + y * y;
    if (square >= 1 || square == 0) continue;
    const double scale = std::sqrt(-2 * logarithm(square) / square);
    return {x * scale, y * scale};
  }
}

/// For few dimensions, where most of the cube lies in the ball.
void draw_by_rejection(std::span<Coordinate> point, Random& random) {
  constexpr std::int64_t kRadius = PointCloud::kRadius;
  for (std::int64_t square = kRadius * kRadius; square >= kRadius * kRadius;) {
    square = 0;
    for (Coordinate& x : point) {
      x = static_cast<Coordinate>(random.below(2 * kRadius + 1) - kRadius);
      square += std::int64_t{x} * x;
    }
  }
}

// Normal coordinates point in a uniform direction, and the largest of d uniform numbers has the law
// of the radius.
void draw_point(std::span<Coordinate> point, std::span<double> room, Random random) {
  if (point.size() <= 4) return draw_by_rejection(point, random);
  for (std::size_t i = 0; i < point.size(); i += 2) {
    const auto [x, y] = normal_pair(random);
    room[i] = x;
    room[i + 1] = y;
  }
  double square = 0x1p-200;
  double radius = 0;
  for (const double x : room.first(point.size())) {
    square += x * x;
    radius = std::max(radius, random.unit());
  }
  const double scale = PointCloud::kRadius * radius / std::sqrt(square);
  for (std::size_t i = 0; i < point.size(); ++i)
    point[i] = static_cast<Coordinate>(std::floor(room[i] * scale + 0.5));
}

/// The leading bits of the coordinates, in turns.
Index place_on_curve(std::span<const Coordinate> point) {
  Index key = 0;
  for (unsigned bit = 0, axis = 0, level = 15; bit < kCurveBits; ++bit) {
    key = 2 * key + (static_cast<Index>(point[axis] + 0x8000) >> level & 1);
    if (++axis == point.size() && level > 0) --level;
    axis = axis == point.size() ? 0 : axis;
  }
  return key;
}

}  // namespace

PointCloud::PointCloud(Node points, Index dimension, Seed seed, const Progress& progress)
    : dimension_(dimension), coordinates_(std::size_t{points} * dimension) {
  Buffer<Coordinate> drawn(coordinates_.size());
  Buffer<Word> order(points);
  parallel_ranges(points, kGrain, [&](std::size_t begin, std::size_t end) {
    progress.check();
    std::vector<double> room(dimension + 1);
    for (auto i = static_cast<Node>(begin); i < end; ++i) {
      const std::span<Coordinate> point(&drawn[std::size_t{i} * dimension], dimension);
      draw_point(point, room, Random(seed.split(i)));
      order[i] = make_word(place_on_curve(point), i);
    }
  });
  vector_sort(order);
  parallel_ranges(points, kGrain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      std::copy_n(&drawn[std::size_t{lower(order[i])} * dimension], dimension,
                  &coordinates_[i * dimension]);
  });
  for (Index region = 1; region <= 1U << kRegionBits; ++region) {
    const Word next = make_word(region << (kCurveBits - kRegionBits), 0);
    region_ends_.push_back(
        static_cast<Node>(std::lower_bound(order.begin(), order.end(), next) - order.begin()));
  }
}

// Rounding towards 0 keeps it inside the ball.
PointCloud::Place PointCloud::centre_of(std::span<const Node> points) const {
  Place centre(dimension_);
  for (Index axis = 0; axis < dimension_; ++axis) {
    std::int64_t sum = 0;
    for (const Node point : points) sum += (*this)[point][axis];
    centre[axis] = static_cast<std::int32_t>(sum / std::ssize(points));
  }
  return centre;
}

Buffer<Node> PointCloud::farthest_first() const {
  Buffer<Word> keys(size());
  parallel_ranges(size(), kGrain, [&](std::size_t begin, std::size_t end) {
    for (auto point = static_cast<Node>(begin); point < end; ++point) {
      double square = 0;
      for (const double x : (*this)[point]) square += (x + kRadius) * (x + kRadius);
      keys[point] = make_word(~static_cast<Index>(4096 * std::sqrt(square)), point);
    }
  });
  vector_sort(keys);
  Buffer<Node> points(size());
  std::transform(keys.begin(), keys.end(), points.begin(), lower);
  return points;
}

}  // namespace lfrgen
