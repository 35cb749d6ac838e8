#pragma once

#include "lfr/hierarchical/macro_level.hpp"
#include "lfr/planted/planted_model.hpp"

namespace lfrgen {

inline constexpr ColumnHeading kMicroColumn{kCommunitiesColumn.name, kCommunitiesColumn.attribute,
                                            "community_first_level.dat"};
inline constexpr ColumnHeading kMacroColumn{"macro-communities", "macro_community",
                                            "community_second_level.dat", false, "macro_"};

/// The benchmark with two levels. It has a graph inside each micro community, one inside each macro
/// community that joins its micro ones, and a global one that joins the macro ones.
class HierarchicalLfr final : public PlantedModel {
 public:
  HierarchicalLfr(const Hierarchy& model, DegreeSequence typical);

  Figures requested() const override;
  std::string advice() const override;

 private:
  Sizes draw_top_sizes(const Attempt& attempt) const override;
  Blueprint plant(NodeDegrees degrees, Sizes sizes, const Attempt& attempt,
                  const Progress& progress) const override;

  Hierarchy levels_;
};

}  // namespace lfrgen
