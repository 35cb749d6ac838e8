#include "lfr/planted/planted_model.hpp"

#include "core/support/error_text.hpp"
#include "lfr/communities/community_sizes.hpp"
#include "model/planted/community_layer.hpp"
#include "model/planted/global_graph.hpp"

namespace lfrgen {
namespace {

/// Within their strata the largest degree and size vary little. If they do not fit, later attempts
/// reach the sums by moving all values, as the first revision always does, and so try others.
bool bends_laws(const Planting& model, unsigned attempt) {
  return attempt >= 4 && model.revision().mends_within_strata();
}

std::size_t table_memory(const Planting& model) {
  const Count overlaps = Count{model.overlap.nodes} * (model.overlap.memberships + 1);
  const Count communities = model.seats() / model.smallest_community();
  const Count given =
      (model.degrees.given ? model.nodes() : 0) + (model.sizes.given ? communities : 0);
  // Until the signatures are made, their room holds the order that chooses the overlapping nodes.
  const Count signatures = (overlaps > 0         ? sizeof(Word)
                            : model.outliers > 0 ? sizeof(Node)
                                                 : 0) *
                           model.nodes();
  // A list of the hubs grows while they are brought forward in that order.
  const Count hubs = model.overlap.hub_degree ? model.overlap.nodes : 0;
  // Only with overlap or outliers does a contraction have tables. Choosing the overlapping nodes
  // uses that memory earlier.
  const Count connecting = overlaps + model.outliers > 0 && model.connection.is_wanted()
                               ? Contraction::memory_for(model.nodes(), communities)
                               : 0;
  return signatures + connecting + 16 * hubs + 8 * Count{model.nodes()} + 8 * model.seats() +
         12 * overlaps + 4 * (communities + given) +
         (model.mixing.by_node ? sizeof(double) * model.nodes() : 0);
}

/// The expected number of contested edges: both ends overlap, and meet in a second community.
Count contested_edges(const Planting& model, Count edges, Node among) {
  const double overlapping = static_cast<double>(model.overlap.nodes) / model.nodes();
  const double others = model.overlap.memberships - 1;
  const double seats = static_cast<double>(model.seats()) * (among / (1.0 * model.nodes()));
  const double meet = others * others * size_cap(model) / seats;
  return static_cast<Count>(static_cast<double>(edges) * (1 - model.mixing.mu) *
                            std::min(1.0, 2 * overlapping * overlapping) * std::min(1.0, meet));
}

/// The share of all ends that are external.
Mixing with_outliers(const Planting& model) {
  Mixing mixing = model.mixing;
  mixing.mu += (1 - mixing.mu) * model.outliers / model.nodes();
  return mixing;
}

}  // namespace

PlantedModel::PlantedModel(Planting model, DegreeSequence typical)
    : model_(std::move(model)),
      typical_(std::move(typical)),
      outline_{typical_graph(model_, typical_).shape(),
               table_memory(model_),
               sizeof(Member) * model_.seats(),
               {CommunityLayer::outline(kCommunityGraphs, model_, typical_, size_cap(model_),
                                        model_.mixing, model_.overlap.nodes > 0),
                global_outline(model_, typical_, with_outliers(model_))},
               true,
               {&kCommunitiesColumn}} {
  expect_overlap_among(model_.nodes());
  if (std::optional<Subgraph>& largest =
          outline_.layers[outline_.index_of(kCommunityGraphs)].largest) {
    outline_.tables += sizeof(Node) * largest->degrees->nodes();
    largest->cohesion.cut = model_.connection.cut_for(largest->degrees->nodes());
  }
}

void PlantedModel::expect_overlap_among(Node nodes) {
  outline_.layers[outline_.index_of(kCommunityGraphs)].contested_edges =
      contested_edges(model_, outline_.edges, nodes);
}

void PlantedModel::add_tables(std::size_t bytes) {
  outline_.tables += bytes;
  outline_.tables_of_layers += bytes;
}

Figures PlantedModel::requested() const {
  Figures figures = requested_of(model_.degrees, typical_);
  if (!model_.mixing.by_node)
    figures.push_back({model_.outliers > 0 ? "member_mixing" : "mixing", model_.mixing.mu});
  figures.push_back({"min_community", model_.smallest_community()});
  figures.push_back({"max_community", model_.largest_community()});
  figures.push_back({"overlapping_nodes", model_.overlap.nodes});
  if (model_.outliers > 0) figures.push_back({"unassigned_nodes", model_.outliers});
  return figures;
}

Blueprint PlantedModel::draw(Seed seed, unsigned attempt, Steps steps) const {
  Attempt own{attempt, seed.split(attempt), model_};
  own.laws.degrees.bends_laws = bends_laws(model_, attempt);
  std::optional<NodeDegrees> degrees;
  Sizes sizes;
  Blueprint blueprint;
  steps("degrees",
        [&](const Progress&) { degrees.emplace(own.laws.degrees, own.seed.split(kDegrees)); });
  steps("community sizes", [&](const Progress&) { sizes = draw_top_sizes(own); });
  steps("assignment", [&](const Progress& progress) {
    blueprint = plant(std::move(degrees.value()), std::move(sizes), own, progress);
  });
  blueprint.mending_seed = own.seed.split(kMending);
  return blueprint;
}

PlantedModel::Sizes PlantedModel::draw_top_sizes(const Attempt& attempt) const {
  return {draw_sizes(attempt.laws, attempt.number, attempt.seed.split(kSizes))};
}

unsigned PlantedModel::most_attempts() const {
  return attempts_for(typical_.edges(), model_.seats());
}

std::string PlantedModel::advice() const {
  const Spelling& names = model_.names();
  if (model_.connection.is_wanted()) {
    return fmt::format(
        "Raise the smallest degree, or change {} {} or the community sizes ({} "
        "{}, {} {})",
        names("mixing"), model_.mixing.mu, names("min-community"), model_.smallest_community(),
        names("max-community"), model_.largest_community());
  }
  return fmt::format("Lower {} {}{}, or widen the community sizes ({} {}, {} {}), or change {} {}",
                     names("max-degree"), model_.degrees.largest(),
                     model_.overlap.nodes > 0 ? " or the overlap" : "", names("min-community"),
                     model_.smallest_community(), names("max-community"),
                     model_.largest_community(), names("mixing"), model_.mixing.mu);
}

}  // namespace lfrgen
