#include "lfr/given_communities/plan.hpp"

#include <algorithm>

#include "lfr/given_communities/plan_cohesion.hpp"
#include "model/planted/community_layer.hpp"
#include "model/planted/global_graph.hpp"
#include "randomization/in_memory/engines.hpp"
#include "randomization/rewiring/excursions.hpp"

namespace lfrgen {
namespace {

/// The branches of the layers' seed.
enum Branch : Count { kInside, kOutside };

/// Beyond this they would take most of the time. It is part of what a seed means.
constexpr Count kMostEdgesInLayerWithExcursions = 1024;

/// The real edges of one part, once for each of `copies`. `node_of(place, copy)` names their ends.
template <class NodeOf>
EdgeStream real_edges(const Plan& plan, Community part, Count edges, Node copies, NodeOf node_of) {
  struct Source final : WordSource {
    Source(Plan its_plan, Community its_part, Count its_edges, Node its_copies, NodeOf its_node_of)
        : plan(std::move(its_plan)),
          part(its_part),
          edges(its_edges),
          copies(its_copies),
          node_of(std::move(its_node_of)) {}

    std::size_t read(std::span<Word> out) override {
      if (done == copies * edges) return 0;
      out = out.first(std::min<Count>(out.size(), edges - done % edges));
      plan.network->real->copy_edges(part, done % edges, out);
      const auto copy = static_cast<Node>(std::exchange(done, done + out.size()) / edges);
      const bool has_arcs = plan.split->has_arcs();
      for (Edge& edge : out) {
        const Node tail = node_of(first(edge), copy);
        const Node head = node_of(second(edge), copy);
        edge = has_arcs ? make_arc(tail, head) : make_edge(tail, head);
      }
      return out.size();
    }
    void skip(Count words) override { done += words; }

    Plan plan;
    Community part;
    Count edges;
    Node copies;
    NodeOf node_of;
    Count done = 0;
  };
  return {std::make_unique<Source>(plan, part, edges, copies, std::move(node_of)), copies * edges};
}

/// The places of a part, counted from its first.
RankedNodes ranked_places(const Plan& plan, Community part) {
  const Degrees& split = *plan.split;
  return ranked_nodes(
      split.has_arcs() ? plan.cover().part_of(split.out, part) : std::span<const Degree>(),
      plan.cover().part_of(split.in, part));
}

/// The graphs of some parts. Only nodes that have an edge there are in them.
class PartLayer final : public Layer {
 public:
  /// Each graph joins so many copies of its part.
  PartLayer(Plan plan, Community begin, Community end, Node joined, Seed seed,
            Cohesion of_global = {})
      : plan_(std::move(plan)), joined_(joined), seed_(seed), of_global_(std::move(of_global)) {
    Disconnection without_edges;
    for (Community part = begin; part < end; ++part) {
      const Part counted = count(part);
      if (counted.edges > 0) parts_.push_back(counted);
      edges_ += counted.edges * plan_.copies;
      if (counted.edges == 0)
        without_edges += {cover().size(part) > 1 ? 1U : 0U, cover().size(part)};
    }
    // A replica is measured in a pass anyway.
    if (end == cover().global_part() && !plan_.network->real && cover().overlapping_nodes() == 0)
      census_ = std::make_shared<Census>(end, false, without_edges);
  }

  std::shared_ptr<Census> census() const override { return census_; }

  std::size_t size() const override { return parts_.size() * (plan_.copies / joined_); }
  Count edges() const override { return edges_; }

  SubgraphSize size_of(std::size_t index) const override {
    const Part& part = parts_[index % parts_.size()];
    return {part.nodes * joined_, part.edges * joined_,
            fits_cache(part.nodes * joined_, part.edges * joined_), part.largest_degree,
            part.shared_nodes >= 2};
  }

  Subgraph subgraph(std::size_t index) const override {
    const Part& part = parts_[index % parts_.size()];
    const auto first_node = static_cast<Node>(index / parts_.size()) * cover().nodes();
    RankedNodes ranked = ranked_places(plan_, part.index);
    ranked.nodes.resize(part.nodes);
    for (Node& node : ranked.nodes)
      node = first_node + cover().node_at(cover().first_place(part.index) + node);
    const auto degrees = std::make_shared<DegreeSequence>(copied(ranked.degrees, joined_, false));
    const auto ids = std::make_shared<Buffer<Node>>(
        joined_ == 1 ? std::move(ranked.nodes)
                     : copied_ids(ranked.nodes, joined_, cover().nodes()));
    if (degrees->has_arcs() && plan_.shuffles_arcs)
      shuffle_within_classes(*degrees, *ids, Subgraph::Seeds::of_ids(seed_.split(index)));
    Subgraph graph{.degrees = degrees,
                   .ids = ids,
                   .seeds = Subgraph::Seeds::with_rewiring(seed_.split(index)),
                   .rules = rules_of(part, first_node),
                   .in_cache = size_of(index).small,
                   .is_whole = degrees->nodes() == all_nodes(),
                   .makes_excursions = degrees->edges() <= kMostEdgesForExcursions &&
                                       edges_ <= kMostEdgesInLayerWithExcursions};
    if (plan_.is_real()) add_real_starts(part, first_node, graph);
    graph.cohesion = is_global(part) ? of_global_ : cohesion_of(part, first_node);
    if (!graph.cohesion)
      graph.census = {census_.get(), part.index, cover().size(part.index) - part.nodes};
    // The copies of a block trade their external edges with each other.
    if (plan_.blocks)
      graph.block_of = [of = plan_.blocks](Node node) { return of->by_node()[node % of->nodes()]; };
    return graph;
  }

  /// The budget is shared out by the global graph, so that counts as large whatever its size.
  Outline::OfLayer outline(std::string name) const {
    Outline::OfLayer layer{std::move(name), std::nullopt, {.small = true}};
    const Part* largest = nullptr;
    bool has_rules = false;
    for (const Part& part : parts_) {
      const SubgraphSize most = most_size_of(part);
      if (fits_cache(most.nodes / 2, most.edges / 2)) {
        layer.in_cache.nodes =
            std::max(layer.in_cache.nodes, std::min(most.nodes, kMostNodesInCache));
        layer.in_cache.edges =
            std::max(layer.in_cache.edges, std::min(most.edges, kMostEdgesInCache));
      }
      allow_for_hubs(part, most, layer.with_hubs);
      if (!plan_.is_real()) layer.contested_edges += plan_.copies * part.contested_edges();
      if (most.small && !is_global(part)) continue;
      has_rules |= rules_of(part, 0) != nullptr;
      if (largest == nullptr || part.edges > largest->edges) largest = &part;
    }
    if (largest == nullptr) return layer;
    layer.largest = Subgraph{std::make_shared<DegreeSequence>(
        copied(ranked_places(plan_, largest->index).degrees, joined_, false))};
    if (!is_global(*largest)) layer.largest->cohesion = cohesion_of(*largest, 0);
    if (has_rules) layer.largest->rules = std::make_shared<EdgeRules>(EdgeRules{all_nodes()});
    return layer;
  }

 private:
  /// The sizes are those of one copy.
  struct Part {
    Community index;
    Node nodes = 0;
    /// The nodes whose pairs may be another community's.
    Node shared_nodes = 0;
    Count edges = 0;
    /// As in SubgraphSize.
    Degree largest_degree = 0;

    /// An estimate.
    Count contested_edges() const { return edges * shared_nodes / nodes * shared_nodes / nodes; }
  };

  const Cover& cover() const { return plan_.cover(); }
  Node all_nodes() const { return plan_.copies * cover().nodes(); }
  Cohesion cohesion_of(const Part& part, Node first_node) const {
    const CoverCohesion& all = plan_.network->cohesion;
    Cohesion own{all.cut_of(part.index)};
    for (const Edge edge : all.pinned_in(part.index))
      own.pinned.push_back(edge + make_arc(first_node, first_node));
    return own;
  }
  bool is_global(const Part& part) const { return part.index == cover().global_part(); }

  /// Another rounding may take a graph over the limits of the cache, either way.
  SubgraphSize most_size_of(const Part& part) const {
    const auto more = [&](Count some) {
      return joined_ * (some + (plan_.is_real() ? 0 : some / 16 + 64));
    };
    const auto nodes = static_cast<Node>(std::min<Count>(more(part.nodes), all_nodes()));
    return {nodes, more(part.edges), fits_cache(nodes, more(part.edges))};
  }

  /// Another rounding may also bring a graph within the limits for one with hubs.
  void allow_for_hubs(const Part& part, SubgraphSize most, SubgraphSize& with_hubs) const {
    const auto less = [&](Count some) { return some - (plan_.is_real() ? 0 : some / 16); };
    if (most.small ||
        !needs_bit_rows(static_cast<Node>(less(part.nodes)), less(part.edges), part.largest_degree))
      return;
    with_hubs.nodes = std::max(with_hubs.nodes, std::min(most.nodes, kMostNodesInMemory));
    with_hubs.edges = std::max(with_hubs.edges, std::min(most.edges, kMostEdgesInMemory));
    with_hubs.largest_degree = with_hubs.nodes;
    with_hubs.has_rules |= part.shared_nodes >= 2;
  }

  Part count(Community index) const {
    const Degrees& split = *plan_.split;
    Part part{index};
    const bool may_share = cover().overlapping_nodes() > 0 && !is_global(part);
    for (Index place = cover().first_place(index); place < cover().first_place(index + 1);
         ++place) {
      const Count ends = split.ends_at(place);
      part.edges += ends;
      if (!is_global(part) && !split.has_arcs() && !plan_.network->blocks)
        part.largest_degree = std::max(part.largest_degree, split.in[place]);
      part.nodes += ends > 0 ? 1 : 0;
      if (ends == 0 || !may_share) continue;
      const std::span<const Community> own = cover().memberships().of(cover().node_at(place));
      const bool only_earlier = plan_.is_real() && !plan_.network->is_in_pieces();
      part.shared_nodes += (only_earlier ? own.front() != index : own.size() > 1) ? 1 : 0;
    }
    part.edges /= 2;
    return part;
  }

  // Real communities keep to their own pairs, so that their real edges stay legal whatever the
  // others do. Under a new split, which nothing proves feasible, they may use all that are free.
  std::shared_ptr<const EdgeRules> rules_of(const Part& part, Node first_node) const {
    const std::shared_ptr<const Memberships> memberships(plan_.network, &cover().memberships());
    const bool is_in_pieces = plan_.network->is_in_pieces();
    if (is_global(part) && is_in_pieces)
      return rules_between({plan_.network, &plan_.network->communities.memberships}, plan_.copies);
    if (is_global(part)) return rules_between(memberships, plan_.copies);
    if (part.shared_nodes < 2) return nullptr;
    const auto rules = std::make_shared<EdgeRules>(EdgeRules{all_nodes()});
    if (plan_.is_real()) {
      rules->forbidden = [memberships, first_node, index = part.index](Edge edge) {
        return memberships->first_shared(first(edge) - first_node, second(edge) - first_node) !=
               index;
      };
    } else {
      rules->contested = [memberships, first_node](Edge edge) {
        return memberships->shared(first(edge) - first_node, second(edge) - first_node) > 1;
      };
    }
    if (!is_in_pieces) return rules;
    rules->forbidden = [network = plan_.network, first_node, also = rules->forbidden](Edge edge) {
      return (also && also(edge)) ||
             network->is_between_pieces(first(edge) - first_node, second(edge) - first_node);
    };
    return rules;
  }

  void add_real_starts(const Part& part, Node first_node, Subgraph& graph) const {
    graph.given_start = [plan = plan_, part, joined = joined_] {
      return real_edges(plan, part.index, part.edges, joined,
                        [ranks = inverted(ranked_places(plan, part.index).nodes), joined,
                         begin = plan.cover().first_place(part.index)](Index place, Node copy) {
                          return ranks[place - begin] * joined + copy;
                        });
    };
    graph.legal_start = [plan = plan_, part, joined = joined_, first_node] {
      return real_edges(plan, part.index, part.edges, joined,
                        [&own = plan.cover(), first_node](Index place, Node copy) {
                          return first_node + copy * own.nodes() + own.node_at(place);
                        });
    };
  }

  Plan plan_;
  Node joined_;
  Seed seed_;
  Cohesion of_global_;
  std::shared_ptr<Census> census_;
  Buffer<Part> parts_;
  Count edges_ = 0;
};

PartLayer community_layer(const Plan& plan, Seed seed) {
  require_connectable_communities(plan);
  return {plan, 0, plan.cover().global_part(), 1, seed};
}

PartLayer global_layer(const Plan& plan, Seed seed) {
  return {plan, plan.cover().global_part(), plan.cover().global_part() + 1, plan.copies,
          seed, global_cohesion(plan)};
}

}  // namespace

Outline Plan::outline() const {
  const PartLayer inside = community_layer(*this, Seed(0));
  const PartLayer outside = global_layer(*this, Seed(0));
  Outline outline{{copies * cover().nodes(), inside.edges() + outside.edges(),
                   split->has_arcs() ? GraphKind::kDirected : GraphKind::kUndirected}};
  outline.layers = {inside.outline(kCommunityGraphs), outside.outline(kGlobalGraph)};
  outline.has_rules = true;
  outline.columns = {&kCommunitiesColumn};
  if (network->blocks) outline.columns.push_back(&kBlocksColumn);
  // Each large graph has its ids, and ranks the places of one copy.
  const std::size_t ranking = sizeof(Node) * (split->has_arcs() ? 3 : 2);
  const Node largest = cover().communities() > 0 ? cover().size(cover().communities() - 1) : 0;
  outline.tables_of_layers =
      ranking * (Count{cover().nodes()} + largest) + 24 * Count{cover().communities()};
  for (const Outline::OfLayer& layer : outline.layers)
    outline.tables_of_layers += layer.largest ? sizeof(Node) * layer.largest->degrees->nodes() : 0;
  if (network->cohesion.connection.connected)
    outline.tables_of_layers += Contraction::memory_for(cover().nodes(), cover().communities());
  outline.tables = network->memory() + outline.tables_of_layers;
  return outline;
}

Layers Plan::layers(Seed seed) const {
  return {
      {kCommunityGraphs, std::make_shared<PartLayer>(community_layer(*this, seed.split(kInside)))},
      {kGlobalGraph, std::make_shared<PartLayer>(global_layer(*this, seed.split(kOutside)))}};
}

RankedNodes ranked_nodes(std::span<const Degree> out, std::span<const Degree> in) {
  if (out.empty())
    return ranked_nodes(in, in.empty() ? 0 : *std::max_element(in.begin(), in.end()));
  return ranked_nodes(Buffer<Degree>(out.begin(), out.end()), Buffer<Degree>(in.begin(), in.end()),
                      std::nullopt);
}

Buffer<Node> copied_ids(std::span<const Node> ids, Node copies, Node nodes) {
  Buffer<Node> all(ids.size() * copies);
  Node* next = all.data();
  for (const Node id : ids) {
    for (Node copy = 0; copy < copies; ++copy) *next++ = copy * nodes + id;
  }
  return all;
}

}  // namespace lfrgen
