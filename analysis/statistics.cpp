#include "analysis/statistics.hpp"

#include <map>

namespace lfrgen {

std::optional<double> assortativity(EdgeList& edges, std::span<const Degree> degrees) {
  // The sums are exact, so the result does not depend on the order of the blocks.
  __uint128_t products = 0;
  std::mutex mutex;
  edges.visit([&](std::span<const Edge> block) {
    __uint128_t sum = 0;
    for (const Edge edge : block)
      sum += static_cast<Count>(Count{degrees[first(edge)]} * degrees[second(edge)]);
    const std::scoped_lock lock(mutex);
    products += sum;
  });
  __uint128_t squares = 0;
  __uint128_t cubes = 0;
  Degree seen = 0;
  bool regular = true;
  for (const Degree degree : degrees) {
    if (degree == 0) continue;
    regular = regular && (seen == 0 || degree == seen);
    seen = degree;
    squares += __uint128_t{degree} * degree;
    cubes += __uint128_t{degree} * degree * degree;
  }
  if (regular) return std::nullopt;
  const auto mean = [&](__uint128_t sum) {
    return static_cast<long double>(sum) / static_cast<long double>(2 * edges.size());
  };
  const long double offset = mean(squares) * mean(squares);
  return static_cast<double>((2 * mean(products) - offset) / (mean(cubes) - offset));
}

std::optional<CommunityQuality> community_quality(EdgeList& edges, std::span<const Degree> degrees,
                                                  const Memberships& memberships,
                                                  Community communities) {
  if (edges.size() == 0) return std::nullopt;
  Count external = 0;
  // Shared communities, by the product of the two ends' numbers of communities.
  std::map<Count, Count> shared_by_weight;
  std::mutex mutex;
  edges.visit([&](std::span<const Edge> block) {
    Count leaving = 0;
    Count plain = 0;
    std::map<Count, Count> overlapping;
    for (const Edge edge : block) {
      const Count shared = memberships.shared(first(edge), second(edge));
      const Count weight = memberships.of(first(edge)).size() * memberships.of(second(edge)).size();
      leaving += shared == 0 ? 1 : 0;
      if (shared > 0) (weight == 1 ? plain : overlapping[weight]) += shared;
    }
    const std::scoped_lock lock(mutex);
    external += leaving;
    shared_by_weight[1] += plain;
    for (const auto& [weight, shared] : overlapping) shared_by_weight[weight] += shared;
  });

  const auto size = static_cast<double>(edges.size());
  CommunityQuality quality{static_cast<double>(external) / size, 0};
  for (const auto& [weight, shared] : shared_by_weight) {
    quality.modularity += static_cast<double>(shared) / static_cast<double>(weight) / size;
  }
  Buffer<double> volumes(communities, 0.0);
  for (Node node = 0; node < degrees.size(); ++node) {
    const std::span<const Community> own = memberships.of(node);
    for (const Community community : own)
      volumes[community] += degrees[node] / static_cast<double>(own.size());
  }
  for (const double volume : volumes) quality.modularity -= volume * volume / (4 * size * size);
  return quality;
}

}  // namespace lfrgen
