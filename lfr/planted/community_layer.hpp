#pragma once

#include "lfr/communities/assignment.hpp"
#include "lfr/model.hpp"

namespace lfrgen {

/// The graph inside each community. Two that overlap contest the edges between common members.
class CommunityLayer final : public Layer {
 public:
  CommunityLayer(Assignment assignment, std::shared_ptr<const Memberships> memberships, Count edges,
                 Seed seed);

  /// `degrees` are typical ones.
  static Outline::OfLayer outline(const LfrParameters& model, const DegreeSequence& degrees);

  std::size_t size() const override { return assignment_.communities(); }
  Count edges() const override { return edges_; }
  SubgraphSize size_of(std::size_t index) const override;
  Subgraph subgraph(std::size_t index) const override;

 private:
  Assignment assignment_;
  std::shared_ptr<const EdgeRules> rules_;
  Count edges_;
  Seed seed_;
};

}  // namespace lfrgen
