#include "model/planted/community_layer.hpp"

#include "core/support/vector_sort.hpp"
#include "model/planted/shared_communities.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {
namespace {

/// Up to here, counting each key's rank is faster than a call of the sorting library.
constexpr std::size_t kFewMembers = 48;

/// By decreasing degree, and then by decreasing id.
RankedNodes by_degree(std::span<const Member> members) {
  const auto key_of = [](Member member) { return make_word(member.internal, member.node); };
  Buffer<Word> keys(members.size());
  if (members.size() <= kFewMembers) {
    std::array<Word, kFewMembers> unsorted;
    const auto end = std::transform(members.begin(), members.end(), unsorted.begin(), key_of);
    for (const Word key : std::span(unsorted.begin(), end))
      keys[std::count_if(unsorted.begin(), end, [key](Word other) { return other < key; })] = key;
  } else {
    std::transform(members.begin(), members.end(), keys.begin(), key_of);
    vector_sort(keys);
  }
  Buffer<Node> ids(keys.size());
  std::transform(keys.rbegin(), keys.rend(), ids.begin(), lower);
  return {DegreeSequence(profile_of(members)), std::move(ids)};
}

/// The degrees of the largest community, if its members are like all nodes and one is the largest
/// hub.
DegreeSequence largest_community(const DegreeSequence& degrees, Node size, const Mixing& mixing) {
  ValueTable counts(size);
  const DegreeSequence members = typical_part(degrees, size);
  for (const ValueGroup group : members.groups()) {
    // Hubs can only go to the largest communities, so these get more than their share of edges.
    const Count internal = group.value - mixing.rounded(group.value).low;
    counts[static_cast<Degree>(std::min<Count>(size - 1, internal + internal / 2))] += group.count;
  }
  return DegreeSequence(counts.groups());
}

}  // namespace

DegreeSequence typical_graph(const Planting& model, DegreeSequence degrees) {
  return model.degrees.out_degrees ? typical_arcs(degrees, *model.degrees.out_degrees)
                                   : std::move(degrees);
}

RankedNodes ranked_members(std::span<const Member> members, std::span<const Degree> out) {
  Buffer<Record> keys(members.size());
  for (Node i = 0; i < members.size(); ++i)
    keys[i] = Record::of(make_word(out[i], members[i].internal), i);
  vector_sort(keys);
  std::vector<DegreeClass> classes;
  Buffer<Node> places;
  places.reserve(keys.size());
  for (auto each = keys.rbegin(); each != keys.rend(); ++each) {
    if (classes.empty() || each[-1].key != each->key)
      classes.push_back({upper(each->key), lower(each->key), 0});
    ++classes.back().count;
    places.push_back(lower(each->value));
  }
  return {DegreeSequence::of_arcs(std::move(classes), std::nullopt), std::move(places)};
}

std::shared_ptr<const EdgeRules> CommunityLayer::rules_of_overlap(
    const Planting& model, std::shared_ptr<const Memberships> memberships) {
  if (model.overlap.nodes == 0) return nullptr;
  return std::make_shared<EdgeRules>(
      EdgeRules{.nodes = model.nodes(), .contested = SharedCommunities(std::move(memberships), 2)});
}

Outline::OfLayer CommunityLayer::outline(std::string name, const Planting& model,
                                         const DegreeSequence& degrees, Node size,
                                         const Mixing& mixing, bool has_rules) {
  const auto largest = std::make_shared<DegreeSequence>(
      typical_graph(model, largest_community(degrees, size, mixing)));
  Outline::OfLayer layer{std::move(name),
                         std::nullopt,
                         {std::min(largest->nodes(), kMostNodesInCache),
                          std::min(largest->edges(), kMostEdgesInCache), true}};
  if (fits_cache(largest->nodes(), largest->edges())) return layer;
  layer.largest = Subgraph{largest};
  if (!largest->has_arcs()) {
    layer.with_hubs =
        largest_with_hubs({largest->nodes(), largest->edges(), false, largest->max(), has_rules});
  }
  if (has_rules) layer.largest->rules = std::make_shared<EdgeRules>(EdgeRules{model.nodes()});
  return layer;
}

SubgraphSize CommunityLayer::size_of(std::size_t index) const {
  Count ends = 0;
  Degree largest = 0;
  for (const Member member : seating_.of(index)) {
    ends += member.internal;
    largest = std::max(largest, member.internal);
  }
  const auto nodes = static_cast<Node>(seating_.of(index).size());
  const Count edges = seating_.out.empty() ? ends / 2 : ends;
  return {nodes, edges, fits_cache(nodes, edges), seating_.out.empty() ? largest : 0,
          rules_ != nullptr};
}

RankedNodes CommunityLayer::ranked(std::size_t index) const {
  const std::span<const Member> members = seating_.of(index);
  if (seating_.out.empty()) return by_degree(members);
  RankedNodes ranked =
      ranked_members(members, std::span(seating_.out).subspan(seating_.offsets[index]));
  for (Node& node : ranked.nodes) node = members[node].node;
  shuffle_within_classes(ranked.degrees, ranked.nodes, Subgraph::Seeds::of_ids(seed_.split(index)));
  return ranked;
}

Subgraph CommunityLayer::subgraph(std::size_t index) const {
  RankedNodes nodes = ranked(index);
  const auto degrees = std::make_shared<DegreeSequence>(std::move(nodes.degrees));
  const auto* const connection = std::get_if<Connection>(&cohesion_);
  Cohesion cohesion = connection != nullptr ? Cohesion{connection->cut_for(degrees->nodes())}
                                            : std::get<Cohesion>(cohesion_);
  const Census::Entry entry{cohesion ? nullptr : census_.get(), static_cast<Community>(index)};
  return {.degrees = degrees,
          .ids = std::make_shared<Buffer<Node>>(std::move(nodes.nodes)),
          .seeds = Subgraph::Seeds::with_rewiring(seed_.split(index)),
          .rules = rules_,
          .in_cache = fits_cache(degrees->nodes(), degrees->edges()),
          .cohesion = std::move(cohesion),
          .census = entry};
}

}  // namespace lfrgen
