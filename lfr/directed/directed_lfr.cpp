#include "lfr/directed/directed_lfr.hpp"

#include "core/support/error_text.hpp"
#include "core/support/parallel.hpp"
#include "lfr/communities/community_sizes.hpp"
#include "lfr/communities/repair.hpp"
#include "lfr/directed/balance.hpp"
#include "lfr/planted/planted_laws.hpp"
#include "lfr/planted/planted_truth.hpp"
#include "model/options/connection.hpp"
#include "model/options/degree_law.hpp"
#include "model/planted/community_layer.hpp"
#include "model/planted/global_graph.hpp"

namespace lfrgen {
namespace {

template <class Degrees>
Buffer<Degree> listed_by_node(const Degrees& degrees, Node nodes) {
  Buffer<Degree> list(nodes);
  parallel_ranges(nodes, 1U << 15, [&](std::size_t begin, std::size_t end) {
    for (auto node = static_cast<Node>(begin); node < end; ++node) list[node] = degrees[node];
  });
  return list;
}

class DirectedTruth final : public PlantedTruth {
 public:
  DirectedTruth(PlantedTruth of_heads, OutDegrees out, DegreeSequence arcs, Node raised_by)
      : PlantedTruth(std::move(of_heads)),
        out_(std::move(out)),
        arcs_(std::move(arcs)),
        raised_by_(raised_by) {}

  const DegreeSequence& degrees() const override { return arcs_; }
  NodeMap ids() const override {
    return std::make_shared<Buffer<Node>>(
        ranked_nodes(listed_by_node(out_, arcs_.nodes()),
                     listed_by_node(node_degrees(), arcs_.nodes()), std::nullopt)
            .nodes);
  }
  Summary summary(const Tally& tally) const override {
    Summary summary = PlantedTruth::summary(tally);
    summary.adjustments.push_back({"min_community_raised_by", raised_by_});
    return summary;
  }

 private:
  OutDegrees out_;
  DegreeSequence arcs_;
  Node raised_by_;
};

Buffer<Degree> external_out_degrees(const Assignment& assignment, const OutDegrees& out,
                                    std::span<const Degree> internal, Node nodes) {
  Buffer<Degree> external = listed_by_node(out, nodes);
  for (Node seat = 0; seat < internal.size(); ++seat)
    external[assignment.member(seat).node] -= internal[seat];
  return external;
}

}  // namespace

DirectedLfr::DirectedLfr(Planting model, DegreeSequence typical)
    : PlantedModel(std::move(model), std::move(typical)) {
  // An out-degree for each seat, and the sums of each community.
  add_tables(sizeof(Degree) * model_.seats() + 32 * (model_.seats() / model_.smallest_community()));
}

Figures DirectedLfr::requested() const {
  Figures figures = PlantedModel::requested();
  for (auto& [name, value] : figures) {
    if (name.ends_with("_degree")) name.insert(name.find('_'), "_in");
    if (name == "edges") value = typical_.sum();
  }
  return figures;
}

unsigned DirectedLfr::most_attempts() const { return std::max(PlantedModel::most_attempts(), 10U); }

std::string DirectedLfr::advice() const {
  return fmt::format(
      "{}. No out-degree changes, so those of members of small communities have to leave as "
      "external arcs",
      PlantedModel::advice());
}

// A member of a community below its out-degree has external out-arcs whatever μ is, and all those
// together may be too many. So each attempt leaves out more of the small sizes, up to twice the
// mean degree.
Node DirectedLfr::smallest_size(unsigned attempt) const {
  const Node given = model_.smallest_community();
  if (model_.sizes.given) return given;
  const Count communities =
      std::max<Count>(divide_up(model_.seats(), size_cap(model_)), model_.fewest_communities());
  const Count last =
      std::min(2 * divide_up(typical_.sum(), typical_.nodes()) + 1, model_.seats() / communities);
  return given +
         static_cast<Node>((last - std::min<Count>(last, given)) * attempt / (most_attempts() - 1));
}

PlantedModel::Sizes DirectedLfr::draw_top_sizes(const Attempt& attempt) const {
  Planting laws = attempt.laws;
  laws.sizes.min = smallest_size(attempt.number);
  // Leaning towards more communities would undo that.
  const bool is_raised = laws.smallest_community() > model_.smallest_community();
  return {draw_sizes(laws, is_raised && attempt.number % 4 < 2 ? 0 : attempt.number,
                     attempt.seed.split(kSizes))};
}

Blueprint DirectedLfr::plant(NodeDegrees degrees, Sizes sizes, const Attempt& attempt,
                             const Progress& progress) const {
  const Seed seed = attempt.seed;
  const Node nodes = model_.nodes();
  OutDegrees out(degrees.sorted(), model_.degrees.out_degrees.value(), seed.split(kOwn));
  DegreeSequence arcs =
      sequence_of(listed_by_node(out, nodes), listed_by_node(degrees, nodes), std::nullopt);
  Assignment assignment(model_, degrees, std::move(sizes.of_top),
                        seed.split(kAssignment).split(kSeats), progress);
  repair(assignment, model_, degrees, seed.split(kAssignment).split(kRepair), progress);
  Buffer<Degree> internal = balance_arcs(assignment, model_, degrees, out,
                                         seed.split(kAssignment).split(kBalance), progress);
  const MixingQuality quality = quality_of(assignment, model_.mixing, degrees);
  quality.require(model_.mixing, degrees.sorted(), false);
  Buffer<Degree> external = external_out_degrees(assignment, out, internal, nodes);
  Subgraph global =
      global_graph(ranked_nodes(std::move(external), assignment.take_external(), std::nullopt),
                   seed.split(kGlobal));
  progress.check();
  const auto memberships = std::make_shared<const Memberships>(assignment.take_memberships());
  global.rules = rules_between(memberships);
  global.cohesion =
      cohesion_between(model_, memberships, assignment.communities(), global.degrees->edges());

  const Count internal_arcs = arcs.edges() - global.degrees->edges();
  PlantedTruth of_heads(
      model_, std::move(degrees), {memberships, assignment.sizes(), quality},
      {attempt.number, attempt.laws.degrees.bends_laws, assignment.adjustments()});
  Seating seating = assignment.take_seating();
  seating.out = std::move(internal);
  return {
      std::make_shared<DirectedTruth>(std::move(of_heads), std::move(out), std::move(arcs),
                                      smallest_size(attempt.number) - model_.smallest_community()),
      {{kCommunityGraphs,
        std::make_shared<CommunityLayer>(
            std::move(seating), CommunityLayer::rules_of_overlap(model_, memberships),
            internal_arcs, seed.split(kCommunities), model_.connection)},
       {kGlobalGraph, std::make_shared<SingleSubgraph>(std::move(global))}}};
}

extern const ModelDescriptor kDirectedLfr{
    .family = "lfr",
    .selector = "directed",
    .groups = {&kGraphSizeOptions, &kDegreeLawOptions, &kMixingOptions, &kNodeMixingOptions,
               &kSizeLawOptions, &kOverlapOptions, &kOutlierOptions, &kConnectedOptions,
               &kDirectionOptions, &kWeightOptions},
    .columns = {&kCommunitiesColumn},
    .resolve = resolve_laws<PlantedLaws>,
    .make = make_planted<DirectedLfr>};

}  // namespace lfrgen
