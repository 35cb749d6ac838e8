#pragma once

#include "model/model.hpp"
#include "model/planted/planting.hpp"

namespace lfrgen {

/// What the models of the LFR family share: they draw degrees and sizes from laws, and then plant
/// the communities. The outline is that of a graph inside each community and a global one.
class PlantedModel : public Model {
 public:
  /// `model` is resolved, and `typical` are the degrees that resolving returned.
  PlantedModel(Planting model, DegreeSequence typical);

  const Outline& outline() const final { return outline_; }
  Figures requested() const override;
  Blueprint draw(Seed seed, unsigned attempt, Steps steps) const final;
  unsigned most_attempts() const override;
  std::string advice() const override;

 protected:
  /// The branches of an attempt's seed. Changing one changes every graph.
  enum Branch : Count { kDegrees, kSizes, kAssignment, kCommunities, kGlobal, kMending, kOwn };
  /// The branches of `kAssignment`.
  enum AssignmentBranch : Count { kSeats, kRepair, kBalance };

  struct Attempt {
    unsigned number;
    Seed seed;
    /// The model, with the laws that this attempt draws from.
    Planting laws;
  };

  /// What is drawn for the communities of the top level.
  struct Sizes {
    CommunitySizes of_top;
    /// In a hierarchy: how many nodes of each overlap on the level below.
    std::vector<Node> overlapping_nodes{};
  };

  virtual Sizes draw_top_sizes(const Attempt& attempt) const;
  virtual Blueprint plant(NodeDegrees degrees, Sizes sizes, const Attempt& attempt,
                          const Progress& progress) const = 0;

  /// For the outline: all communities of a node lie among so many nodes.
  void expect_overlap_among(Node nodes);
  /// Adds so many bytes that go with the layers.
  void add_tables(std::size_t bytes);

  Planting model_;
  DegreeSequence typical_;
  Outline outline_;
};

}  // namespace lfrgen
