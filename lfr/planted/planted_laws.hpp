#pragma once

#include "model/descriptor.hpp"
#include "model/options/finishers.hpp"

namespace lfrgen {

/// The laws of a benchmark that draws its communities, for the check of feasibility.
struct PlantedLaws {
  static PlantedLaws of(const Arguments& arguments, const GivenInputs& given);
  /// Writes the completed bounds back.
  void store(Arguments& arguments) const;

  DegreeLaw& degrees() { return planting.degrees; }
  Obstacle complete(DegreeSequence& typical, double caution);
  /// `further` checks each candidate last, which then has all its bounds.
  Obstacle complete(DegreeSequence& typical, double caution,
                    FunctionRef<Obstacle(const Planting&)> further);
  Dials dials();
  /// `add_further` adds those of a further level.
  Dials dials(FunctionRef<void(Dials&)> add_further);

  Planting planting;
  WeightLaw weights{};
};

/// The factory of a model that takes one level's laws and typical degrees.
template <class Planted>
std::shared_ptr<const Model> make_planted(const Arguments& arguments, const GivenInputs& given,
                                          const DegreeSequence& typical,
                                          const Progress& /*progress*/) {
  return std::make_shared<Planted>(PlantedLaws::of(arguments, given).planting, typical);
}

}  // namespace lfrgen
