#include "lfr/plain/plain_lfr.hpp"

#include "lfr/communities/repair.hpp"
#include "lfr/planted/planted_laws.hpp"
#include "lfr/planted/planted_truth.hpp"
#include "model/options/connection.hpp"
#include "model/options/degree_law.hpp"
#include "model/planted/community_layer.hpp"
#include "model/planted/global_graph.hpp"

namespace lfrgen {

// The order of the steps keeps the tables within 16 bytes a node.
Blueprint PlainLfr::plant(NodeDegrees degrees, Sizes sizes, const Attempt& attempt,
                          const Progress& progress) const {
  const Seed seed = attempt.seed;
  Assignment assignment(model_, degrees, std::move(sizes.of_top),
                        seed.split(kAssignment).split(kSeats), progress);
  repair(assignment, model_, degrees, seed.split(kAssignment).split(kRepair), progress);
  const MixingQuality quality = quality_of(assignment, model_.mixing, degrees);
  quality.require(model_.mixing, degrees.sorted(), false);
  RankedNodes external = ranked_nodes(assignment.take_external(), degrees.sorted().max());
  Subgraph global = global_graph(std::move(external), seed.split(kGlobal));
  progress.check();
  const auto memberships = std::make_shared<const Memberships>(assignment.take_memberships());
  global.rules = rules_between(memberships);
  global.cohesion =
      cohesion_between(model_, memberships, assignment.communities(), global.degrees->edges());

  const Count internal_edges = degrees.sorted().edges() - global.degrees->edges();
  return {
      std::make_shared<PlantedTruth>(
          model_, std::move(degrees), PlantedTruth::Level{memberships, assignment.sizes(), quality},
          PlantedTruth::Record{attempt.number, attempt.laws.degrees.bends_laws,
                               assignment.adjustments()}),
      {{kCommunityGraphs,
        std::make_shared<CommunityLayer>(
            assignment.take_seating(), CommunityLayer::rules_of_overlap(model_, memberships),
            internal_edges, seed.split(kCommunities), model_.connection)},
       {kGlobalGraph, std::make_shared<SingleSubgraph>(std::move(global))}}};
}

extern const ModelDescriptor kPlainLfr{
    .family = "lfr",
    .selector = "",
    .groups = {&kGraphSizeOptions, &kDegreeLawOptions, &kMixingOptions, &kNodeMixingOptions,
               &kSizeLawOptions, &kOverlapOptions, &kOutlierOptions, &kConnectedOptions,
               &kMinCutOptions, &kWeightOptions, &kClusteringOptions},
    .columns = {&kCommunitiesColumn},
    .resolve = resolve_laws<PlantedLaws>,
    .make = make_planted<PlainLfr>};

}  // namespace lfrgen
