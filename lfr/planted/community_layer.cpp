#include "lfr/planted/community_layer.hpp"

#include "core/support/vector_sort.hpp"
#include "lfr/communities/community_sizes.hpp"
#include "lfr/communities/moves.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {
namespace {

/// By decreasing degree, and then by decreasing id.
NodeMap ranked(std::span<const Member> members) {
  Buffer<Word> keys(members.size());
  std::transform(members.begin(), members.end(), keys.begin(),
                 [](Member member) { return make_word(member.internal, member.node); });
  vector_sort(keys);
  auto ids = std::make_shared<Buffer<Node>>(keys.size());
  std::transform(keys.rbegin(), keys.rend(), ids->begin(), lower);
  return ids;
}

/// The degrees of the largest community, if its members are like all nodes and one is the largest
/// hub.
DegreeSequence largest_community(const LfrParameters& model, const DegreeSequence& degrees) {
  const Node size = size_cap(model);
  ValueTable counts(size);
  Count carry = degrees.nodes() - 1;
  for (const ValueGroup group : degrees.groups()) {
    // Hubs can only go to the largest communities, so these get more than their share of edges.
    const Count internal = group.value - model.mixing.rounded(group.value).low;
    carry += Count{group.count} * size;
    counts[static_cast<Degree>(std::min<Count>(size - 1, internal + internal / 2))] +=
        static_cast<Node>(carry / degrees.nodes());
    carry %= degrees.nodes();
  }
  return DegreeSequence(counts.groups());
}

/// The expected number of contested edges: both ends overlap, and meet in a second community.
Count contested_edges(const LfrParameters& model, const DegreeSequence& degrees) {
  const double overlapping = static_cast<double>(model.overlapping_nodes) / model.nodes();
  const double others = model.memberships - 1;
  const double meet = others * others * size_cap(model) / static_cast<double>(model.seats());
  return static_cast<Count>(static_cast<double>(degrees.edges()) * (1 - model.mixing.mu) *
                            std::min(1.0, 2 * overlapping * overlapping) * std::min(1.0, meet));
}

}  // namespace

CommunityLayer::CommunityLayer(Assignment assignment,
                               std::shared_ptr<const Memberships> memberships, Count edges,
                               Seed seed)
    : assignment_(std::move(assignment)), edges_(edges), seed_(seed) {
  const Node nodes = memberships->nodes();
  if (assignment_.seats() == nodes) return;
  const auto shared_twice = [of = std::move(memberships)](Edge edge) {
    return of->shared(first(edge), second(edge)) > 1;
  };
  rules_ = std::make_shared<EdgeRules>(EdgeRules{.nodes = nodes, .contested = shared_twice});
}

Outline::OfLayer CommunityLayer::outline(const LfrParameters& model,
                                         const DegreeSequence& degrees) {
  const auto largest = std::make_shared<DegreeSequence>(largest_community(model, degrees));
  Outline::OfLayer layer{"community graphs",
                         std::nullopt,
                         {std::min(largest->nodes(), kMostNodesInCache),
                          std::min(largest->edges(), kMostEdgesInCache), true},
                         contested_edges(model, degrees)};
  if (fits_cache(largest->nodes(), largest->edges())) return layer;
  layer.largest = Subgraph{largest};
  if (model.overlapping_nodes > 0)
    layer.largest->rules = std::make_shared<EdgeRules>(EdgeRules{model.nodes()});
  return layer;
}

SubgraphSize CommunityLayer::size_of(std::size_t index) const {
  const std::span<const Member> members = assignment_.members(static_cast<Community>(index));
  Count ends = 0;
  for (const Member member : members) ends += member.internal;
  const auto nodes = static_cast<Node>(members.size());
  return {nodes, ends / 2, fits_cache(nodes, ends / 2)};
}

Subgraph CommunityLayer::subgraph(std::size_t index) const {
  const std::span<const Member> members = assignment_.members(static_cast<Community>(index));
  const auto degrees = std::make_shared<DegreeSequence>(Moves::profile_of(members));
  return {degrees, ranked(members), Subgraph::Seeds::with_rewiring(seed_.split(index)), rules_,
          fits_cache(degrees->nodes(), degrees->edges())};
}

}  // namespace lfrgen
