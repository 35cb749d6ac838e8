#include "model/options/finishers.hpp"

#include "core/options/bindings.hpp"

namespace lfrgen {
namespace {

using namespace rows;

// Each pass of a finisher goes through the nodes or the districts in an order that the bytes depend
// on, so it takes one process.
constexpr unsigned kOfFinisher = kSweeps | kUnlessDefault | kNotInFirstRevision | kOneProcess;

OptionRows weight_rows() {
  return {{"Variants", "weight-mixing", real(&WeightLaw::mixing, "MU", 0, 1),
           "weights, of which this share lies on external edges; also the default of --mixing",
           kOfFinisher},
          {"Variants", "strength-exponent", real(&WeightLaw::strength_exponent, "BETA", 0, 5),
           "with --weight-mixing: a node's strength is its degree to this power (1.5)",
           kSweeps | kUnlessDefault}};
}

void complete_weights(Arguments& arguments) {
  arguments.check_needs("strength-exponent", "weight-mixing");
  auto& law = arguments.get<WeightLaw>();
  if (law.mixing) law.strength_exponent = law.strength_exponent.value_or(1.5);
}

OptionRows clustering_rows() {
  return {{"Variants", "clustering", real(&ClusteringTarget::coefficient, "C", 0, 1),
           "target for the mean local clustering coefficient", kOfFinisher}};
}

void complete_clustering(Arguments& arguments) { arguments.check_apart("clustering", "directed"); }

}  // namespace

const OptionGroup kWeightOptions{weight_rows, complete_weights};
const OptionGroup kClusteringOptions{clustering_rows, complete_clustering};

}  // namespace lfrgen
