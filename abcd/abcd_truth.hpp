#pragma once

#include "abcd/abcd.hpp"
#include "abcd/background.hpp"

namespace lfrgen {

/// The degrees and communities of an ABCD benchmark, and what its draw had to adjust.
class AbcdTruth final : public GroundTruth {
 public:
  AbcdTruth(AbcdLaws laws, const Abcd::Plan& plan, std::shared_ptr<const BackgroundCounts> counts,
            unsigned redraws);

  const DegreeSequence& degrees() const override { return degrees_.sorted(); }
  NodeMap ids() const override { return std::make_shared<Buffer<Node>>(degrees_.nodes_by_rank()); }
  NodeColumns columns() const override {
    return {{&kCommunitiesColumn, NodeGroups{*memberships_}}};
  }
  /// Counts the external edges anew.
  void review(EdgeList& edges, Team& team) override;
  Summary summary(const Tally& tally) const override;

 private:
  double mixing() const;
  std::vector<std::string> warnings() const;

  AbcdLaws laws_;
  NodeDegrees degrees_;
  std::shared_ptr<const Memberships> memberships_;
  std::shared_ptr<const BackgroundCounts> counts_;
  std::optional<double> correlation_;
  double noise_;
  Count externalised_ends_;
  Figures of_communities_;
  Figures adjustments_;
};

}  // namespace lfrgen
