#include "lfr/plain/merge.hpp"

#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

MixingQuality measure(EdgeList& edges, const Memberships& memberships, const Mixing& mixing,
                      const NodeDegrees& degrees) {
  Buffer<Degree> external(degrees.nodes(), 0);
  edges.visit([&](std::span<const Edge> block) {
    for (const Edge edge : block) {
      if (memberships.shared(first(edge), second(edge)) > 0) continue;
      for (const Node end : {first(edge), second(edge)})
        std::atomic_ref(external[end]).fetch_add(1, std::memory_order_relaxed);
    }
  });
  MixingQuality quality;
  for (Node node = 0; node < degrees.nodes(); ++node) {
    quality.external_ends += external[node];
    quality.off_target += mixing.tolerated(degrees[node]).holds(external[node]) ? 0 : 1;
  }
  return quality;
}

}  // namespace

Merge::Merge(const DegreeSequence& degrees, Context context) : context_(context) {
  start_over(degrees);
}

void Merge::start_over(const DegreeSequence& degrees) {
  sorter_.reset();
  sorter_ = std::make_unique<Sorter>(degrees.nodes(), degrees.edges(), Sorter::Shape::kMinOfTwo,
                                     context_);
}

Rewired Merge::mend(Blueprint& blueprint, const LfrParameters& model, const NodeDegrees& degrees,
                    Seed seed, Context context) {
  Rewirer rewirer(degrees.nodes(), {}, context);
  const Rewired rewired = rewirer.run(take(), false, seed);
  if (rewired.illegal > 0)
    throw BadDraw{fmt::format("{} edges cannot be placed", rewired.illegal), true};
  blueprint.quality = measure(rewirer.graph(), blueprint.memberships, model.mixing, degrees);
  blueprint.quality.require(model.mixing, degrees.sorted(), true);
  start_over(degrees.sorted());
  rewirer.graph().drain(pusher());
  return rewired;
}

}  // namespace lfrgen
