#pragma once

#include "lfr/planted/planted_model.hpp"

namespace lfrgen {

/// Lancichinetti and Fortunato's directed benchmark. The in-degrees are placed and split as the
/// degrees of the plain one are, and the out-degrees as each community needs them.
class DirectedLfr final : public PlantedModel {
 public:
  DirectedLfr(Planting model, DegreeSequence typical);

  Figures requested() const override;
  unsigned most_attempts() const override;
  std::string advice() const override;

 private:
  Node smallest_size(unsigned attempt) const;
  Sizes draw_top_sizes(const Attempt& attempt) const override;
  Blueprint plant(NodeDegrees degrees, Sizes sizes, const Attempt& attempt,
                  const Progress& progress) const override;
};

}  // namespace lfrgen
