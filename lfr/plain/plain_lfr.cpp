#include "lfr/plain/plain_lfr.hpp"

#include "core/support/error_text.hpp"
#include "havel_hakimi/erdos_gallai.hpp"
#include "lfr/communities/community_sizes.hpp"
#include "lfr/communities/obstacles.hpp"
#include "lfr/communities/repair.hpp"
#include "lfr/planted/community_layer.hpp"
#include "lfr/planted/planted_truth.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {
namespace {

/// The branches of an attempt's seed. Changing one changes every graph.
enum Branch : Count { kDegrees, kSizes, kAssignment, kCommunities, kGlobal, kMending };

/// Up to here, setting up the external engine for a global graph takes longer than the trades. It
/// is part of what a seed means.
constexpr Count kTinyEdges = 1U << 14;

/// Within their strata the largest degree and size vary little. If they do not fit, later attempts
/// reach the sums by moving all values, as the first revision always does, and so try others.
bool bends_laws(const LfrParameters& model, unsigned attempt) {
  return attempt >= 4 && model.revision().mends_within_strata();
}

std::size_t table_memory(const LfrParameters& model) {
  const Count overlaps = Count{model.overlapping_nodes} * (model.memberships + 1);
  const Count communities = model.seats() / model.smallest_community();
  const Count given =
      (model.degrees.given ? model.nodes() : 0) + (model.given_sizes ? communities : 0);
  const Count hubs = model.hub_degree ? model.overlapping_nodes : 0;
  return 16 * hubs + 8 * Count{model.nodes()} + 8 * model.seats() + 12 * overlaps +
         4 * (communities + given);
}

// The degrees are estimates, so either engine must fit.
Outline::OfLayer global_outline(const LfrParameters& model, const DegreeSequence& degrees) {
  const auto external =
      std::make_shared<DegreeSequence>(typical_external_degrees(degrees, model.mixing));
  Outline::OfLayer layer{"global graph",
                         Subgraph{.degrees = external,
                                  .rules = std::make_shared<EdgeRules>(EdgeRules{model.nodes()})}};
  if (model.nodes() <= kMostNodesInCache)
    layer.in_cache = {model.nodes(), std::min(external->edges(), kTinyEdges)};
  return layer;
}

Subgraph global_graph(const Buffer<Degree>& external, Degree largest, Seed seed) {
  RankedNodes ranked = ranked_nodes(external, largest);
  const auto degrees = std::make_shared<DegreeSequence>(std::move(ranked.degrees));
  if (const auto reason = why_not_graphical(*degrees))
    throw BadDraw{"no graph has the external degrees: " + *reason};
  return {.degrees = degrees,
          .ids = std::make_shared<Buffer<Node>>(std::move(ranked.nodes)),
          .seeds = Subgraph::Seeds::with_rewiring(seed),
          .in_cache = degrees->edges() <= kTinyEdges && degrees->nodes() <= kMostNodesInCache,
          .is_whole = true};
}

/// The rule of the global graph.
struct InsideCommunity {
  bool operator()(Edge edge) const { return memberships->shared(first(edge), second(edge)) > 0; }
  void prefetch(Edge edge) const {
    memberships->prefetch(first(edge));
    memberships->prefetch(second(edge));
  }

  std::shared_ptr<const Memberships> memberships;
};

}  // namespace

PlainLfr::PlainLfr(LfrParameters model, DegreeSequence typical)
    : model_(std::move(model)),
      typical_(std::move(typical)),
      outline_{{model_.nodes(), typical_.edges()},
               table_memory(model_),
               sizeof(Member) * model_.seats(),
               {CommunityLayer::outline(model_, typical_), global_outline(model_, typical_)},
               true} {
  if (const auto& large = outline_.layers[kCommunityGraphs].largest)
    outline_.tables += sizeof(Node) * large->degrees->nodes();
}

Figures PlainLfr::requested() const {
  const DegreeParameters& degrees = model_.degrees;
  Figures figures = degrees.given
                        ? figures_of(typical_)
                        : Figures{{"nodes", model_.nodes()}, {"max_degree", degrees.max.value()}};
  if (degrees.min) figures.push_back({"min_degree", *degrees.min});
  if (degrees.average) figures.push_back({"average_degree", *degrees.average});
  figures.push_back({"mixing", model_.mixing.mu});
  figures.push_back({"min_community", model_.smallest_community()});
  figures.push_back({"max_community", model_.largest_community()});
  figures.push_back({"overlapping_nodes", model_.overlapping_nodes});
  return figures;
}

Blueprint PlainLfr::draw(Seed seed, unsigned attempt, Steps steps) const {
  const Seed own = seed.split(attempt);
  std::optional<NodeDegrees> degrees;
  CommunitySizes sizes;
  Blueprint blueprint;
  LfrParameters laws = model_;
  if (bends_laws(model_, attempt)) laws.degrees.revision = {Revision::kFirst};
  steps("degrees", [&](const Progress&) { degrees.emplace(laws.degrees, own.split(kDegrees)); });
  steps("community sizes",
        [&](const Progress&) { sizes = draw_sizes(laws, attempt, own.split(kSizes)); });
  steps("assignment", [&](const Progress& progress) {
    blueprint = plant(std::move(degrees.value()), std::move(sizes), own, attempt, progress);
  });
  return blueprint;
}

// The order of the steps keeps the tables within 16 bytes a node.
Blueprint PlainLfr::plant(NodeDegrees degrees, CommunitySizes sizes, Seed seed, unsigned attempt,
                          const Progress& progress) const {
  Assignment assignment(model_, degrees, std::move(sizes), seed.split(kAssignment).split(0),
                        progress);
  const MixingQuality quality =
      repair(assignment, model_, degrees, seed.split(kAssignment).split(1), progress);
  Subgraph global =
      global_graph(assignment.take_external(), degrees.sorted().max(), seed.split(kGlobal));
  progress.check();
  const auto memberships = std::make_shared<const Memberships>(assignment.take_memberships());
  global.rules =
      std::make_shared<EdgeRules>(EdgeRules{memberships->nodes(), InsideCommunity{memberships}});

  const Count internal_edges = degrees.sorted().edges() - global.degrees->edges();
  PlantedTruth::Record record{attempt, bends_laws(model_, attempt), assignment.sizes(),
                              assignment.adjustments(), quality};
  return {
      std::make_shared<PlantedTruth>(model_, std::move(degrees), memberships, std::move(record)),
      {std::make_shared<CommunityLayer>(std::move(assignment), memberships, internal_edges,
                                        seed.split(kCommunities)),
       std::make_shared<SingleSubgraph>(std::move(global))},
      seed.split(kMending)};
}

// Small benchmarks are the ones whose draws fail, and they are cheap to try again.
unsigned PlainLfr::most_attempts() const {
  return static_cast<unsigned>(
      std::clamp<Count>(4'000'000 / (typical_.edges() + 4 * model_.seats()), 6, 40));
}

std::string PlainLfr::advice() const {
  const ParameterNames& names = model_.names();
  return fmt::format("Lower {} {}{}, or widen the community sizes ({} {}, {} {}), or change {} {}",
                     names.max_degree, model_.degrees.largest(),
                     model_.overlapping_nodes > 0 ? " or the overlap" : "", names.min_community,
                     model_.smallest_community(), names.max_community, model_.largest_community(),
                     names.mixing, model_.mixing.mu);
}

}  // namespace lfrgen
