#include "lfr/plain/blueprint.hpp"

#include "havel_hakimi/erdos_gallai.hpp"
#include "lfr/communities/repair.hpp"

namespace lfrgen {

// The order of the steps keeps the tables within 16 bytes a node.
Blueprint::Blueprint(const LfrParameters& model, const NodeDegrees& degrees, CommunitySizes sizes,
                     Seed seed, const Progress& progress)
    : assignment(model, degrees, std::move(sizes), seed.split(0), progress),
      quality(repair(assignment, model, degrees, seed.split(1), progress)) {
  Buffer<Degree> external = assignment.take_external();
  external_degrees = DegreeSequence::of(external);
  if (const auto reason = why_not_graphical(external_degrees)) {
    throw BadDraw{"no graph has the external degrees: " + *reason};
  }
  external_nodes = external_degrees.nodes_by_rank(external);
  release(external);
  progress.check();
  memberships = assignment.take_memberships();
}

Subgraph Blueprint::global_graph() const {
  return {external_degrees, external_nodes, memberships.nodes(),
          [this](Edge edge) { return memberships.shared(first(edge), second(edge)) > 0; }};
}

std::size_t Blueprint::memory_for(const LfrParameters& model) {
  const Count overlaps = Count{model.overlapping_nodes} * (model.memberships + 1);
  const Count communities = model.seats() / model.smallest_community();
  const Count given =
      (model.degrees.given ? model.nodes() : 0) + (model.given_sizes ? communities : 0);
  return 8 * Count{model.nodes()} + 8 * model.seats() + 12 * overlaps + 4 * (communities + given);
}

}  // namespace lfrgen
