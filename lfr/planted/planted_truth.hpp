#pragma once

#include "lfr/communities/assignment.hpp"
#include "lfr/model.hpp"

namespace lfrgen {

/// The degrees and communities of an LFR benchmark, and how near it comes to its mixing.
class PlantedTruth final : public GroundTruth {
 public:
  /// How the communities came about.
  struct Record {
    unsigned redraws;
    bool laws_bent;
    CommunitySizes sizes;
    Adjustments adjustments;
    MixingQuality quality;
  };

  PlantedTruth(LfrParameters model, NodeDegrees degrees,
               std::shared_ptr<const Memberships> memberships, Record record)
      : model_(std::move(model)),
        degrees_(std::move(degrees)),
        memberships_(std::move(memberships)),
        record_(std::move(record)) {}

  const DegreeSequence& degrees() const override { return degrees_.sorted(); }
  NodeMap ids() const override { return std::make_shared<Buffer<Node>>(degrees_.nodes_by_rank()); }
  const Memberships* memberships() const override { return memberships_.get(); }

  /// Measures what mending and the forbidden edges that are left did to the mixing.
  void review(EdgeList& edges) override;
  Summary summary(const Tally& tally) const override;

 private:
  Figures realised() const;
  Figures adjustments(const Tally& tally) const;
  std::vector<std::string> warnings(const Tally& tally) const;

  LfrParameters model_;
  NodeDegrees degrees_;
  std::shared_ptr<const Memberships> memberships_;
  Record record_;
};

/// The order of plain LFR's layers.
enum PlainLayer : std::size_t { kCommunityGraphs, kGlobalGraph };

}  // namespace lfrgen
