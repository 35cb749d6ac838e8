#include "analysis/triangles.hpp"

#include <numeric>

#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// Each node's neighbours of higher degree. Among equal degrees, edges point to the larger id.
struct Upward {
  Buffer<Count> offsets;
  Buffer<Node> targets;

  Upward(EdgeList& edges, std::span<const Degree> degrees)
      : offsets(degrees.size() + 2, 0), targets(edges.size()) {
    const auto for_each_arc = [&](auto visit) {
      for (EdgeStream stream = edges.stream(); !stream.empty(); ++stream) {
        visit(degrees[first(*stream)] <= degrees[second(*stream)] ? *stream : reversed(*stream));
      }
    };
    for_each_arc([&](Edge arc) { ++offsets[first(arc) + 2]; });
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    for_each_arc([&](Edge arc) { targets[offsets[first(arc) + 1]++] = second(arc); });
  }

  std::span<const Node> of(Node node) const {
    return {targets.data() + offsets[node], targets.data() + offsets[node + 1]};
  }
};

void add(Count& counter, Count amount) {
  std::atomic_ref(counter).fetch_add(amount, std::memory_order_relaxed);
}

}  // namespace

std::size_t triangle_memory(Node nodes, Count edges) {
  return (16 + worker_count()) * Count{nodes} + sizeof(Node) * edges;
}

Triangles count_triangles(EdgeList& edges, std::span<const Degree> degrees,
                          const Progress& progress) {
  const Upward upward(edges, degrees);
  Buffer<Count> at_node(degrees.size(), 0);
  PerWorker<Buffer<char>> marks;
  parallel_ranges(degrees.size(), 256, [&](std::size_t begin, std::size_t end) {
    progress.check();
    Buffer<char>& marked = marks.local();
    marked.resize(degrees.size(), 0);
    for (auto low = static_cast<Node>(begin); low < end; ++low) {
      for (const Node middle : upward.of(low)) marked[middle] = 1;
      for (const Node middle : upward.of(low)) {
        Count found = 0;
        for (const Node high : upward.of(middle)) {
          if (marked[high] == 0) continue;
          ++found;
          add(at_node[high], 1);
        }
        if (found == 0) continue;
        add(at_node[low], found);
        add(at_node[middle], found);
      }
      for (const Node middle : upward.of(low)) marked[middle] = 0;
    }
  });

  Triangles result;
  double paths = 0;
  double centres = 0;
  for (Node node = 0; node < degrees.size(); ++node) {
    if (degrees[node] < 2) continue;
    const double pairs = degrees[node] * (degrees[node] - 1.0) / 2;
    result.count += at_node[node];
    result.clustering += static_cast<double>(at_node[node]) / pairs;
    paths += pairs;
    ++centres;
  }
  if (centres == 0) return result;
  return {result.count / 3, result.clustering / centres, static_cast<double>(result.count) / paths};
}

}  // namespace lfrgen
