#include "model/clustering/districts.hpp"

namespace lfrgen {

Districts::Districts(const Memberships& memberships, std::span<const Degree> degrees, Count ends) {
  Buffer<Count> of_members;
  for (Node node = 0; node < memberships.nodes(); ++node) {
    const std::span<const Community> own = memberships.of(node);
    if (own.back() >= of_members.size()) of_members.resize(Count{own.back()} + 1, 0);
    for (const Community community : own) of_members[community] += degrees[node] / own.size();
  }
  Index district = 0;
  for (Count filled = 0; const Count own : of_members) {
    if (filled >= ends) {
      ++district;
      filled = 0;
    }
    of_community_.push_back(district);
    filled += own;
  }
  nodes_.assign(Count{district} + 1, 0);
  for (Node node = 0; node < memberships.nodes(); ++node)
    ++nodes_[of_community_[memberships.of(node).front()]];
}

}  // namespace lfrgen
