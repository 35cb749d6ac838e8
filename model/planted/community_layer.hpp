#pragma once

#include "model/model.hpp"
#include "model/planted/planting.hpp"
#include "model/planted/seating.hpp"

namespace lfrgen {

/// The name of the layer of the lowest communities.
inline constexpr const char* kCommunityGraphs = "community graphs";

/// The graph inside each community of one level.
class CommunityLayer final : public Layer {
 public:
  /// The lowest level has a connection, which gives each graph its cohesion, and a census. All
  /// graphs of a level above have one cohesion.
  CommunityLayer(Seating seating, std::shared_ptr<const EdgeRules> rules, Count edges, Seed seed,
                 std::variant<Connection, Cohesion> cohesion)
      : seating_(std::move(seating)),
        rules_(std::move(rules)),
        edges_(edges),
        seed_(seed),
        cohesion_(std::move(cohesion)) {
    if (std::holds_alternative<Connection>(cohesion_))
      census_ = std::make_shared<Census>(seating_.communities(), true);
  }

  /// Two communities that overlap contest the edges between common members. Null without overlap.
  static std::shared_ptr<const EdgeRules> rules_of_overlap(
      const Planting& model, std::shared_ptr<const Memberships> memberships);

  /// For communities of up to `size` nodes that have the edges which `mixing` leaves of the typical
  /// `degrees`.
  static Outline::OfLayer outline(std::string name, const Planting& model,
                                  const DegreeSequence& degrees, Node size, const Mixing& mixing,
                                  bool has_rules);

  std::size_t size() const override { return seating_.communities(); }
  Count edges() const override { return edges_; }
  SubgraphSize size_of(std::size_t index) const override;
  Subgraph subgraph(std::size_t index) const override;
  std::shared_ptr<Census> census() const override { return census_; }
  std::shared_ptr<Relay> relay() const override { return relay_; }
  void set_relay(std::shared_ptr<Relay> relay) { relay_ = std::move(relay); }

 private:
  RankedNodes ranked(std::size_t index) const;

  Seating seating_;
  std::shared_ptr<const EdgeRules> rules_;
  Count edges_;
  Seed seed_;
  std::variant<Connection, Cohesion> cohesion_;
  std::shared_ptr<Census> census_;
  std::shared_ptr<Relay> relay_;
};

/// The classes of one community's arcs, with its members' places as the nodes.
RankedNodes ranked_members(std::span<const Member> members, std::span<const Degree> out);

/// For estimates: `degrees`, and out-degrees with them if the model is directed.
DegreeSequence typical_graph(const Planting& model, DegreeSequence degrees);

}  // namespace lfrgen
