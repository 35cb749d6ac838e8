#include "randomization/rewiring/forbidden_rule.hpp"

namespace lfrgen {

Buffer<Edge> ForbiddenRule::among(std::span<const Edge> edges) const {
  Buffer<Edge> found;
  std::array<Index, 256> marks;
  while (!edges.empty()) {
    const std::span<const Edge> some = edges.first(std::min(edges.size(), marks.size()));
    mark(some, marks.data());
    for_each_marked(std::span(marks).first(some.size()),
                    [&](Index i) { found.push_back(some[i]); });
    edges = edges.subspan(some.size());
  }
  return found;
}

}  // namespace lfrgen
