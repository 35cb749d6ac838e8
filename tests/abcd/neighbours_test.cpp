#include <cmath>

#include "abcd/point_index.hpp"
#include "core/support/parallel.hpp"
#include "tests/catch.hpp"

namespace lfrgen::test {
namespace {

Count squared_distance(std::span<const PointCloud::Coordinate> point, const PointCloud::Place& to) {
  Count sum = 0;
  for (std::size_t i = 0; i < to.size(); ++i) sum += std::pow(point[i] - to[i], 2);
  return sum;
}

TEST_CASE("the nearest points are those that brute force finds", "[abcd][threads]") {
  const Index dimension = GENERATE(1, 2, 3, 8, 20);
  const Node points = GENERATE(60, 40'000);
  with_threads(2, [&] {
    const PointCloud cloud(points, dimension, Seed(dimension), Progress());
    Random random{Seed(points)};
    std::vector<Index> labels(points);
    for (Index& label : labels) label = random.below(4U);
    const PointIndex index(cloud, {labels, 0, true}, Progress());
    PointIndex::Search search;
    for (const std::size_t wanted : {1U, points / 10, 3U, 2U}) {
      const PointFilter filter{labels, wanted == 3 ? 1U : 0U, wanted != 3};
      const std::array some{random.below(points), random.below(points)};
      const PointCloud::Place place = cloud.centre_of(some);
      std::vector<std::pair<Count, Node>> all;
      for (Node point = 0; point < points; ++point) {
        if (filter(point)) all.emplace_back(squared_distance(cloud[point], place), point);
      }
      std::partial_sort(all.begin(), all.begin() + wanted, all.end());
      std::vector<Node> found(wanted);
      search.run(index, place, filter, found);
      CHECK(std::equal(found.begin(), found.end(), all.begin(),
                       [](Node point, auto expected) { return point == expected.second; }));
    }
  });
}

TEST_CASE("the points fill their ball evenly", "[abcd]") {
  const Index dimension = GENERATE(1, 2, 8, 64);
  constexpr Node kPoints = 20'000;
  const PointCloud cloud(kPoints, dimension, Seed(1), Progress());
  // Ten shells of equal volume, each cut in two.
  std::array<double, 20> counts{};
  for (Node point = 0; point < kPoints; ++point) {
    const double radius = std::sqrt(squared_distance(cloud[point], PointCloud::Place(dimension))) /
                          PointCloud::kRadius;
    REQUIRE(radius < 1.001);
    const int shell = std::min(9, static_cast<int>(10 * std::pow(radius, dimension)));
    ++counts[2 * shell + (cloud[point].back() < 0 ? 1 : 0)];
  }
  for (const double count : counts) CHECK(std::abs(count - 1000) < 5 * std::sqrt(1000));
}

}  // namespace
}  // namespace lfrgen::test
