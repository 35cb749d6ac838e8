#include "pipeline/stages/survey.hpp"

#include "analysis/portrait.hpp"
#include "model/given/network.hpp"

namespace lfrgen {
namespace {

class Survey : public Finisher {
 public:
  Needs needs(const Outline& /*outline*/) const final { return {}; }

 protected:
  /// The same in all processes.
  static bool fits(std::size_t bytes, Context work) {
    // A part of the 32 MiB that a job may use beyond its budget. Nothing else uses those now.
    constexpr std::size_t kBesideBudget = 8 * kMiB;
    return bytes <= work.team.least(work.memory) + kBesideBudget;
  }
};

class DisconnectionCount final : public Survey {
 public:
  explicit DisconnectionCount(std::string cure) : cure_(std::move(cure)) {}

  std::string name() const override { return ""; }

  void run(FinishedGraph& graph, const GroundTruth& truth, Seed /*seed*/, Context work,
           Context /*merge*/) const override {
    const std::optional<Disconnection> found = count(graph, truth, work);
    for (Figure& figure : found.value_or(Disconnection()).figures())
      graph.realised.push_back({figure.name, found ? figure.value : Figure::Value()});
    if (!found) {
      graph.notes.emplace_back("the budget leaves no room to count the disconnected communities");
    } else if (found->communities > 0 && !cure_.empty()) {
      graph.warnings.push_back(fmt::format(
          "{} of the communities are disconnected, so no algorithm could find them whole. {}",
          found->communities, cure_));
    }
  }

 private:
  static std::optional<Disconnection> count(FinishedGraph& graph, const GroundTruth& truth,
                                            Context work) {
    const Census::Result known = graph.census.value_or(Census::Result());
    if (graph.census && !known.doubtful) return known.found;
    if (!fits(CommunityPieces::memory_for(truth.communities()), work)) return std::nullopt;
    CommunityPieces pieces(truth.communities(), known.doubtful ? &*known.doubtful : nullptr);
    graph.edges.preview([&](std::span<const Edge> edges) {
      work.progress.check();
      pieces.see(edges);
    });
    pieces.pool(work.team);
    return pieces.disconnection() += known.found;
  }

  std::string cure_;
};

Buffer<Degree> copied(const Buffer<Degree>& degrees, Node copies) {
  Buffer<Degree> all;
  all.reserve(degrees.size() * copies);
  for (Node copy = 0; copy < copies; ++copy) all.insert(all.end(), degrees.begin(), degrees.end());
  return all;
}

class Likeness final : public Survey {
 public:
  explicit Likeness(std::shared_ptr<const Network> network) : network_(std::move(network)) {}

  std::string name() const override { return "likeness"; }

  void run(FinishedGraph& graph, const GroundTruth& truth, Seed /*seed*/, Context work,
           Context /*merge*/) const override {
    const GraphShape shape = truth.degrees().shape();
    const std::size_t tables =
        (has_arcs(shape.kind) ? 2 : 1) * sizeof(Degree) * (Count{shape.nodes} + cover().nodes()) +
        CommunityPieces::memory_for(truth.communities());
    if (!fits(tables + Portrait::least_memory(shape.nodes, shape.edges), work))
      return leave_undefined(graph, shape.nodes > cover().nodes());
    const Degrees degrees = cover().by_node(network_->real.value().split);
    const Node copies = shape.nodes / cover().nodes();
    const Node real_components =
        add_real(degrees, shape.edges / copies, graph, work.without(tables));
    const Degrees all{copied(degrees.in, copies), copied(degrees.out, copies)};
    Portrait portrait = portrait_for(all, shape.edges, work.without(tables));
    add_replica(portrait, truth, graph, work);
    if (network_->cohesion.connection.connected && portrait.components() > real_components) {
      graph.warnings.push_back(fmt::format(
          "the replica has {} components, and the real graph {}. The copies of some have too few "
          "edges between communities to be joined",
          portrait.components(), real_components));
    }
  }

 private:
  const Cover& cover() const { return network_->cover; }
  void visit_real(EdgeVisitor visit) const { network_->real.value().visit_edges(cover(), visit); }

  void leave_undefined(FinishedGraph& graph, bool has_copies) const {
    for (const char* name :
         {"components", "average_clustering", "assortativity", "real_edge_share"})
      graph.realised.push_back({name, {}});
    graph.notes.emplace_back(
        "the budget leaves no room to compare the replica with the real graph");
    if (has_copies && network_->cohesion.connection.connected)
      graph.notes.back() +=
          ", or to see whether the copies were joined. stats --connectivity tells";
  }

  static Portrait portrait_for(const Degrees& degrees, Count edges, Context work) {
    return degrees.has_arcs() ? Portrait(degrees.out, degrees.in, edges, work)
                              : Portrait(degrees.in, {}, edges, work);
  }

  /// Each process has all of the real graph. Returns its components.
  Node add_real(const Degrees& degrees, Count edges, FinishedGraph& graph, Context work) const {
    Portrait portrait = portrait_for(degrees, edges, work.among(Team::alone()));
    visit_real([&](std::span<const Edge> some) { portrait.see(some); });
    for (Figure& figure : portrait.figures()) graph.requested.push_back(std::move(figure));
    return portrait.components();
  }

  void add_replica(Portrait& portrait, const GroundTruth& truth, FinishedGraph& graph,
                   Context work) const {
    CommunityPieces pieces(truth.communities());
    graph.edges.preview([&](std::span<const Edge> edges) {
      portrait.see(edges);
      pieces.see(edges);
    });
    pieces.pool(work.team);
    graph.census = {pieces.disconnection()};
    for (Figure& figure : portrait.figures()) graph.realised.push_back(std::move(figure));
    graph.realised.push_back(
        {"real_edge_share",
         portrait.share_among([&](EdgeVisitor visit) { visit_real(visit); }, cover().nodes())});
  }

  std::shared_ptr<const Network> network_;
};

}  // namespace

std::shared_ptr<const Finisher> disconnection_count(std::string cure) {
  return std::make_shared<DisconnectionCount>(std::move(cure));
}

std::shared_ptr<const Finisher> likeness(std::shared_ptr<const Network> network) {
  return std::make_shared<Likeness>(std::move(network));
}

}  // namespace lfrgen
