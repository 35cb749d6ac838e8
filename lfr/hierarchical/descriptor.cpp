// The options of the hierarchical model, and its check of feasibility.

#include "core/options/bindings.hpp"
#include "lfr/hierarchical/hierarchical_lfr.hpp"
#include "lfr/planted/planted_laws.hpp"
#include "model/options/connection.hpp"
#include "model/options/degree_law.hpp"

namespace lfrgen {
namespace {

using namespace rows;

OptionRows macro_rows() {
  constexpr unsigned kBound = kSweeps | kUnlessDefault | kChosen;
  return {
      {"Variants", "macro-mixing", real(&MacroLaw::mixing, "MU", 0, 1),
       "macro communities above the others, which this share of each node's edges leaves; --mixing "
       "counts those edges too",
       kSweeps | kUnlessDefault | kNotInFirstRevision},
      {"Variants", "min-macro-community", whole(&MacroLaw::min, "S", 1),
       "smallest macro community (default: a feasible one, printed)", kBound},
      {"Variants", "max-macro-community", whole(&MacroLaw::max, "S", 1),
       "largest macro community (default: a feasible one, printed)", kBound}};
}

const OptionGroup kMacroOptions{macro_rows};

void prepare(Arguments& arguments) {
  arguments.check_apart("macro-mixing", "community-sizes");
  arguments.check_apart("macro-mixing", "communities");
  arguments.check_apart("macro-mixing", "node-mixing");
}

struct HierarchicalLaws {
  PlantedLaws micro;
  MacroLaw macro;

  static HierarchicalLaws of(const Arguments& arguments, const GivenInputs& given) {
    return {PlantedLaws::of(arguments, given), arguments.get<MacroLaw>()};
  }
  void store(Arguments& arguments) const {
    micro.store(arguments);
    arguments.get<MacroLaw>() = macro;
  }

  DegreeLaw& degrees() { return micro.degrees(); }

  Obstacle complete(DegreeSequence& typical, double caution) {
    return micro.complete(typical, caution, [&](const Planting& candidate) {
      return complete_macro(candidate, typical, caution);
    });
  }

  /// By preference, even the smallest macro community has room for the largest micro one.
  Obstacle complete_macro(const Planting& lower, const DegreeSequence& typical, double caution) {
    const Count nodes = lower.nodes();
    const Count low = macro.min.value_or(std::min<Count>(
        {2 * Count{lower.largest_community()}, divide_up(nodes, 4), macro.max.value_or(nodes)}));
    const Count high = macro.max.value_or(std::max(low, std::min(5 * low, nodes / 2)));
    return try_bounds(macro.min.has_value(), low, macro.max.has_value(), high, lower.nodes(),
                      [&](Node least, Node most) {
                        const Hierarchy candidate{lower, {macro.mixing, least, most}};
                        Obstacle obstacle = macro_obstacle(candidate, typical, caution);
                        if (!obstacle) macro = candidate.macro;
                        return obstacle;
                      });
  }

  Dials dials() {
    return micro.dials([&](Dials& dials) {
      dials.add_whole("max-macro-community", macro.max, 1, degrees().nodes);
      dials.add_whole("min-macro-community", macro.min, 1, degrees().nodes);
      dials.add_real("macro-mixing", macro.mixing, 100, 0, 100);
    });
  }
};

std::shared_ptr<const Model> make(const Arguments& arguments, const GivenInputs& given,
                                  const DegreeSequence& typical, const Progress& /*progress*/) {
  const auto [micro, macro] = HierarchicalLaws::of(arguments, given);
  return std::make_shared<HierarchicalLfr>(Hierarchy{micro.planting, macro}, typical);
}

}  // namespace

extern const ModelDescriptor kHierarchicalLfr{
    .family = "lfr",
    .selector = "macro-mixing",
    .groups = {&kGraphSizeOptions, &kDegreeLawOptions, &kMixingOptions, &kNodeMixingOptions,
               &kSizeLawOptions, &kOverlapOptions, &kConnectedOptions, &kMinCutOptions,
               &kWeightOptions, &kMacroOptions, &kClusteringOptions},
    .columns = {&kMicroColumn, &kMacroColumn},
    .prepare = prepare,
    .resolve = resolve_laws<HierarchicalLaws>,
    .make = make};

}  // namespace lfrgen
