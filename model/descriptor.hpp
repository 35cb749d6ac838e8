#pragma once

#include "model/feasibility.hpp"
#include "model/given/given_inputs.hpp"
#include "model/model.hpp"

namespace lfrgen {

/// All that `generate` knows of a model. pipeline/commands/catalog.cpp lists them.
struct ModelDescriptor {
  /// The value of --model, an option that appears once there are two families.
  std::string_view family;
  /// The option whose use selects it within its family, or nothing for the plain model. Of several
  /// that are selected, the last in the catalog counts.
  std::string_view selector;
  /// Its options. They also say what it can be combined with: it can be weighted if it lists
  /// kWeightOptions, and so on. The options of other models are refused.
  OptionGroups groups;
  /// Those that its ground truth may have, so that their files are known as ours.
  std::vector<const ColumnHeading*> columns{};
  bool runs_in_teams = true;

  /// Refuses what its groups alone would allow. It comes before they are completed. Optional.
  void (*prepare)(Arguments&) = nullptr;
  /// Reads the inputs that only this model knows, once for a job or a sweep. They come back in
  /// `GivenInputs::own`. Optional.
  std::any (*read)(const Arguments&, std::size_t memory) = nullptr;
  /// The check of feasibility. It fills in missing bounds or refuses the options, and returns
  /// typical degrees. Optional.
  DegreeSequence (*resolve)(Arguments&, const GivenInputs&, Advice) = nullptr;
  /// The factory, for resolved arguments.
  std::shared_ptr<const Model> (*make)(const Arguments&, const GivenInputs&,
                                       const DegreeSequence& typical, const Progress&);
};

/// A descriptor's check of feasibility, for laws that are read from the arguments with `of`, and
/// write their completed bounds back with `store`.
template <ModelLaws Laws>
DegreeSequence resolve_laws(Arguments& arguments, const GivenInputs& given, Advice advice) {
  Laws laws = Laws::of(arguments, given);
  DegreeSequence typical = resolve(laws, advice);
  laws.store(arguments);
  return typical;
}

}  // namespace lfrgen
