#include "abcd/point_cloud.hpp"

#include <cmath>
#include <nanoflann.hpp>

#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"
#include "core/support/portable_math.hpp"
#include "core/support/vector_sort.hpp"

namespace lfrgen {
namespace {

using Coordinate = PointCloud::Coordinate;

constexpr std::size_t kGrain = 1U << 14;
constexpr std::size_t kLeafSize = 64;
/// Above every squared distance.
constexpr double kEverywhere = 0x1p32;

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

// Normal coordinates point in a uniform direction, and the largest of d uniform numbers has the law
// of the radius.
void draw_point(std::span<Coordinate> point, std::span<double> room, Random random) {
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

template <class Number>
double distance_from_corner(std::span<const Number> place) {
  double square = 0;
  for (const double x : place) square += (x + PointCloud::kRadius) * (x + PointCloud::kRadius);
  return std::sqrt(square);
}

/// A result set for nanoflann, whose own take time in the square of the number that is wanted. It
/// gathers the points below a bound, and lowers that whenever it has twice enough.
class Nearest {
 public:
  using DistanceType = double;
  using IndexType = Node;

  Nearest(std::size_t wanted, double bound, const PointCloud::Filter& filter, Buffer<Word>& room)
      : wanted_(wanted), bound_(bound), filter_(filter), found_(room_for(room, 2 * wanted)) {}

  /// The tree's points are numbered from this one.
  void begin_tree(Node first_point) { offset_ = first_point; }

  // NOLINTBEGIN(readability-identifier-naming)
  double worstDist() const { return bound_; }
  bool addPoint(double square, Node index) {
    const Node point = offset_ + index;
    found_[size_] = make_word(static_cast<Index>(square), point);
    size_ += (filter_.labels[point] == filter_.label) != filter_.is_excluded ? 1 : 0;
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
  PointCloud::Filter filter_;
  Word* found_;
  std::size_t size_ = 0;
  Node offset_ = 0;
};

/// The trees are built side by side, and in the cache. In many dimensions a search meets most of
/// them, so there are fewer.
Node shells_for(Node points, Index dimension) {
  const Node most = dimension <= 3 ? 32 : 4;
  return std::clamp<Node>(points / kGrain, 1, most);
}

}  // namespace

struct PointCloud::Shell {
  using Tree =
      nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<float, Shell, double, Node>,
                                          Shell, -1, Node>;

  Shell(const PointCloud& cloud, Node its_begin, Node its_end)
      : coordinates(cloud[its_begin].data()),
        dimension(cloud.dimension_),
        begin(its_begin),
        end(its_end),
        // The order of the points is exact only to within a unit.
        outer(distance_from_corner(cloud[begin]) + 1),
        inner(distance_from_corner(cloud[end - 1]) - 1),
        tree(static_cast<int>(dimension), *this, {kLeafSize}) {}

  /// No point is nearer to a place at this distance from the corner.
  double gap_to(double distance) const {
    return std::max({0.0, inner - distance, distance - outer});
  }

  std::size_t kdtree_get_point_count() const { return end - begin; }
  float kdtree_get_pt(std::size_t index, std::size_t axis) const {
    return coordinates[index * dimension + axis];
  }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }

  const Coordinate* coordinates;
  std::size_t dimension;
  Node begin;
  Node end;
  double outer;
  double inner;
  Tree tree;
};

PointCloud::PointCloud(Node points, Index dimension, Seed seed, const Progress& progress)
    : size_(points), dimension_(dimension), coordinates_(std::size_t{points} * dimension) {
  Buffer<Coordinate> drawn(coordinates_.size());
  Buffer<Word> order(points);
  parallel_ranges(points, kGrain, [&](std::size_t begin, std::size_t end) {
    progress.check();
    std::vector<double> room(dimension + 1);
    for (auto i = static_cast<Node>(begin); i < end; ++i) {
      const std::span<Coordinate> point(&drawn[std::size_t{i} * dimension], dimension);
      draw_point(point, room, Random(seed.split(i)));
      order[i] = make_word(~static_cast<Index>(4096 * distance_from_corner<Coordinate>(point)), i);
    }
  });
  vector_sort(order);
  parallel_ranges(points, kGrain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      std::copy_n(&drawn[std::size_t{lower(order[i])} * dimension], dimension,
                  &coordinates_[i * dimension]);
  });
  release(drawn);
  release(order);
  shells_.resize(shells_for(points, dimension));
  const auto cut = [&](Count shell) { return static_cast<Node>(shell * points / shells_.size()); };
  parallel_for(shells_.size(), [&](std::size_t i) {
    progress.check();
    shells_[i] = std::make_unique<Shell>(*this, cut(i), cut(i + 1));
  });
}

PointCloud::~PointCloud() = default;

// Rounding towards 0 keeps it inside the ball.
PointCloud::Place PointCloud::centre_of(std::span<const Node> points) const {
  Place centre(dimension_);
  for (Index axis = 0; axis < dimension_; ++axis) {
    std::int64_t sum = 0;
    for (const Node point : points) sum += (*this)[point][axis];
    const std::int64_t mean = sum / std::ssize(points);
    centre[axis] = static_cast<float>(mean);
  }
  return centre;
}

// The first bound is a guess, which changes only the time.
void PointCloud::Search::run(const Place& place, const Filter& filter, std::span<Node> out) {
  if (out.empty()) return;
  const double distance = distance_from_corner<float>(place);
  std::vector<std::pair<double, const Shell*>> shells;
  for (const auto& shell : cloud_.shells_) {
    if (shell->end > filter.first) shells.emplace_back(shell->gap_to(distance), shell.get());
  }
  std::sort(shells.begin(), shells.end());
  const double exponent = 2.0 / cloud_.dimension_;
  const double usual =
      std::pow(static_cast<double>(out.size()) / cloud_.size(), exponent) * kRadius * kRadius;
  for (double bound = 1 + usual * stretch_ * std::pow(2, exponent);;
       bound *= std::pow(4, exponent)) {
    Nearest nearest(out.size(), bound, filter, found_);
    for (const auto& [gap, shell] : shells) {
      if (gap * gap >= nearest.worstDist()) break;
      nearest.begin_tree(shell->begin);
      shell->tree.radiusSearchCustomCallback(place.data(), nearest);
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
