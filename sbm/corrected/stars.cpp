#include "sbm/corrected/stars.hpp"

#include <cmath>
#include <mutex>

#include "havel_hakimi/erdos_gallai.hpp"
#include "havel_hakimi/fulkerson.hpp"
#include "model/connected/repair.hpp"
#include "model/planted/community_layer.hpp"
#include "sbm/corrected/star_sample.hpp"

namespace lfrgen {
namespace {

/// The branches of the seed of the stars.
enum Branch : Count { kStandIns, kGraphs };

/// So many that two neighbouring degrees give the far ends' excess degree, and enough for a hub.
double stand_ins_for(const Exit& exit, Degree hub, Node size, const Connection& connection) {
  if (connection.is_wanted()) return exit.ends;
  const double lower = std::floor(exit.far_excess) + 1;
  const double higher_share = exit.far_excess + 1 - lower;
  const double alike = exit.ends * (higher_share / (lower + 1) + (1 - higher_share) / lower);
  const double least = std::max<double>(std::min(hub, exit.far_nodes), std::ceil(exit.ends / size));
  return std::min(exit.ends, std::max(alike, least));
}

SubgraphSize size_of_star(double nodes, double edges, Count largest_own) {
  SubgraphSize size{static_cast<Node>(nodes), static_cast<Count>(edges)};
  size.has_own_sample = size.edges <= largest_own;
  size.small = fits_cache(size.nodes, size.edges) || size.has_own_sample;
  size.has_rules = true;
  return size;
}

/// So many `nodes` with the degrees of `typical` ones, and stand-ins of equal degree.
DegreeSequence typical_star(const DegreeSequence& typical, Node nodes, SubgraphSize size) {
  ValueTable counts(typical.max());
  const DegreeSequence members = typical_part(typical, nodes);
  for (const ValueGroup group : members.groups())
    counts[std::min(group.value, size.nodes - 1)] += group.count;
  if (const Node stand_ins = size.nodes - std::min(size.nodes, nodes)) {
    const Count rest = 2 * size.edges - std::min(2 * size.edges, members.ends());
    counts[static_cast<Degree>(std::max<Count>(divide_up(rest, stand_ins), 1))] += stand_ins;
  }
  return DegreeSequence(counts.groups());
}

}  // namespace

Stars::Stars(std::shared_ptr<const BlockPlan> plan, const Connection& connection, Count largest_own,
             Seed seed)
    : plan_(std::move(plan)),
      connection_(connection),
      seed_(seed),
      census_(std::make_shared<Census>(plan_->sizes->count(), true)) {
  const BlockSizes& sizes = *plan_->sizes;
  const Ports& ports = plan_->ports;
  const Exits exits(plan_->counts, ports, sizes);
  Random random(seed.split(kStandIns));
  Count most_ids = sizes.nodes();
  for (Community block = 0; block < sizes.count(); ++block) {
    Count ids = sizes.nodes();
    double leaving = 0;
    for (const Exit& exit : exits.of(block)) {
      const double count = stand_ins_for(exit, ports[exit.port].largest, sizes[block], connection);
      if ((ids += static_cast<Count>(count + random.unit())) > kMaxNodes)
        refuse("block {} has too many edges to other blocks. Make the blocks smaller", block);
      groups_.push_back(
          {static_cast<Node>(ids), exit.cell, static_cast<Count>(exit.ends), exit.port == block});
      leaving += exit.ends;
    }
    offsets_.push_back(groups_.size());
    sizes_.push_back(size_of_star(static_cast<double>(sizes[block] + ids - sizes.nodes()),
                                  (ports.ends_of(block) + leaving) / 2, largest_own));
    most_ids = std::max(most_ids, ids);
  }
  rules_ = std::make_shared<EdgeRules>(
      EdgeRules{static_cast<Node>(most_ids), JoinsStandIns{sizes.nodes()}});
}

Outline::OfLayer Stars::outline(const BlockLaws& laws, const DegreeLaw& law,
                                const DegreeSequence& typical, const Ports& ports,
                                const BlockCounts& counts, Count largest_own) {
  const BlockSizes& sizes = laws.typical_sizes();
  const Exits exits(counts, ports, sizes);
  Outline::OfLayer layer{kCommunityGraphs, std::nullopt, {0, 0, true, 0, true}};
  SubgraphSize largest;
  for (Community block = 0; block < sizes.count(); ++block) {
    double nodes = sizes[block];
    double ends = ports.ends_of(block);
    for (const Exit& exit : exits.of(block)) {
      nodes += stand_ins_for(exit, typical.max(), sizes[block], laws.connection);
      ends += exit.ends;
    }
    // A draw varies, so one near the limit of memory may fall on either side of it.
    for (const double factor : {0.8, 1.0, 1.2}) {
      const SubgraphSize size = size_of_star(factor * nodes + 2, factor * ends / 2, largest_own);
      SubgraphSize& most = size.small ? layer.in_cache : largest;
      most.nodes = std::max(most.nodes, size.nodes);
      most.edges = std::max(most.edges, size.edges);
      most.has_own_sample |= size.has_own_sample;
    }
  }
  if (largest.edges == 0) return layer;
  Planting model;
  model.degrees = law;
  layer.largest =
      Subgraph{.degrees = std::make_shared<DegreeSequence>(
                   typical_graph(model, typical_star(typical, laws.largest_block(), largest))),
               .rules = std::make_shared<EdgeRules>(EdgeRules{sizes.nodes() + largest.nodes})};
  layer.largest->cohesion.cut = laws.connection.cut_for(laws.largest_block());
  return layer;
}

/// The block's nodes come first.
DegreeTable Stars::degrees_of(Community block) const {
  const bool has_arcs = plan_->ports.has_arcs();
  DegreeTable table(sizes_[block].nodes, has_arcs ? GraphKind::kDirected : GraphKind::kUndirected);
  const auto copy = [&](Index port, Buffer<Degree>& to) {
    const auto own = degrees_at(port, std::as_const(*plan_->degrees), *plan_->sizes);
    std::copy(own.begin(), own.end(), to.begin());
  };
  copy(plan_->ports.of_heads(block), table.in);
  if (has_arcs) copy(block, table.out);
  Node place = (*plan_->sizes)[block];
  for (Node id = plan_->sizes->nodes(); const Group& group : groups_of(block)) {
    Buffer<Degree>& side = group.are_heads ? table.in : table.of_tails();
    const Node count = group.end - std::exchange(id, group.end);
    const auto higher = static_cast<Node>(group.edges % count);
    const auto degree = static_cast<Degree>(group.edges / count);
    std::fill_n(std::fill_n(&side[place], higher, degree + 1), count - higher, degree);
    place += count;
  }
  return table;
}

void Stars::check() const {
  std::mutex mutex;
  std::optional<std::pair<Community, std::string>> first_fault;
  plan_->sizes->for_each([&](Community block) {
    const DegreeSequence degrees = degrees_of(block).sequence();
    Obstacle fault = degrees.has_arcs() ? why_no_arcs_fit(degrees) : why_not_graphical(degrees);
    if (fault) fault = "has no simple graph with its degrees and its numbers of edges";
    if (!fault && connection_.cut_for((*plan_->sizes)[block]) > 0 && why_not_connected(degrees))
      fault = "has too few edges inside for --connected";
    const std::scoped_lock lock(mutex);
    if (fault && (!first_fault || block < first_fault->first)) first_fault = {block, *fault};
  });
  if (first_fault)
    throw BadDraw{fmt::format("block {} {}", first_fault->first, first_fault->second)};
}

Subgraph Stars::star(Community block) const {
  const BlockSizes& sizes = *plan_->sizes;
  RankedNodes ranked = degrees_of(block).rank();
  for (Node& node : ranked.nodes)
    node += node < sizes[block] ? sizes.first(block) : sizes.nodes() - sizes[block];
  const Seed seed = seed_.split(kGraphs).split(block);
  if (ranked.degrees.has_arcs())
    shuffle_within_classes(ranked.degrees, ranked.nodes, Subgraph::Seeds::of_ids(seed));
  Subgraph star{.degrees = std::make_shared<DegreeSequence>(std::move(ranked.degrees)),
                .ids = std::make_shared<Buffer<Node>>(std::move(ranked.nodes)),
                .seeds = Subgraph::Seeds::with_rewiring(seed),
                .rules = rules_,
                .in_cache = sizes_[block].small,
                .cohesion = {connection_.cut_for(sizes[block])}};
  const Census::Entry entry{star.cohesion ? nullptr : census_.get(), block};
  if (sizes_[block].has_own_sample) {
    star.own_sample = star_sampler(star, sizes.nodes(), {entry, failures_});
  } else if (entry) {
    entry.doubt();
  }
  return star;
}

Index Stars::cell_of(Community block, Node stand_in) const {
  const std::span<const Group> groups = groups_of(block);
  return std::partition_point(groups.begin(), groups.end(),
                              [&](const Group& group) { return group.end <= stand_in; })
      ->cell;
}

}  // namespace lfrgen
