// A whole model in one file: islands of equal size, each a random regular graph.

#include <numeric>

#include "core/options/bindings.hpp"
#include "model/descriptor.hpp"
#include "model/options/finishers.hpp"

namespace lfrgen {
namespace {

struct IslandLaw {
  Node islands = 2;
  Degree degree = 2;
};

constexpr Node kIslandSize = 10;
constexpr const char* kIslandGraphs = "island graphs";
constexpr ColumnHeading kShoresColumn{"shores", "shore"};

OptionRows island_rows() {
  using namespace rows;
  return {
      {"Islands", "islands", whole(&IslandLaw::islands, "N", 1, 1000), "number of islands (2)",
       kSweeps},
      {"Islands", "island-degree", whole(&IslandLaw::degree, "K", 1), "degree of every node (2)"}};
}

const OptionGroup kIslandOptions{island_rows};

DegreeSequence regular(Node nodes, Degree degree) {
  return DegreeSequence(std::vector<ValueGroup>{{degree, nodes}});
}

NodeMap nodes_from(Node first, Node count) {
  Buffer<Node> ids(count);
  std::iota(ids.begin(), ids.end(), first);
  return std::make_shared<const Buffer<Node>>(std::move(ids));
}

class IslandTruth final : public GroundTruth {
 public:
  explicit IslandTruth(DegreeSequence degrees)
      : degrees_(std::move(degrees)), islands_(degrees_.nodes()), shores_(degrees_.nodes()) {
    for (Node node = 0; node < degrees_.nodes(); ++node) {
      islands_.set(node, std::array{node / kIslandSize});
      shores_.set(node, std::array{node % 2});
    }
  }

  const DegreeSequence& degrees() const override { return degrees_; }
  NodeMap ids() const override { return nodes_from(0, degrees_.nodes()); }
  NodeColumns columns() const override {
    return {{&kCommunitiesColumn, NodeGroups{islands_}}, {&kShoresColumn, NodeGroups{shores_}}};
  }
  Summary summary(const Tally& /*tally*/) const override { return {figures_of(degrees_), {}}; }

 private:
  DegreeSequence degrees_;
  Memberships islands_;
  Memberships shores_;
};

class IslandLayer final : public Layer {
 public:
  IslandLayer(IslandLaw law, Seed seed) : law_(law), seed_(seed) {}

  std::size_t size() const override { return law_.islands; }
  Count edges() const override { return law_.islands * size_of(0).edges; }
  SubgraphSize size_of(std::size_t /*index*/) const override {
    return {kIslandSize, Count{kIslandSize} * law_.degree / 2, true};
  }
  Subgraph subgraph(std::size_t index) const override {
    return {.degrees = std::make_shared<DegreeSequence>(regular(kIslandSize, law_.degree)),
            .ids = nodes_from(static_cast<Node>(index) * kIslandSize, kIslandSize),
            .seeds = Subgraph::Seeds::of_realization(seed_.split(index)),
            .in_cache = true};
  }

 private:
  IslandLaw law_;
  Seed seed_;
};

class Islands final : public Model {
 public:
  Islands(IslandLaw law, DegreeSequence degrees)
      : law_(law), degrees_(std::move(degrees)), outline_{degrees_.shape()} {
    outline_.layers = {{kIslandGraphs, std::nullopt, IslandLayer(law, Seed(0)).size_of(0)}};
    outline_.columns = {&kCommunitiesColumn, &kShoresColumn};
  }

  const Outline& outline() const override { return outline_; }
  Blueprint draw(Seed seed, unsigned /*attempt*/, Steps /*steps*/) const override {
    return {std::make_shared<IslandTruth>(degrees_),
            {{kIslandGraphs, std::make_shared<IslandLayer>(law_, seed)}}};
  }

 private:
  IslandLaw law_;
  DegreeSequence degrees_;
  Outline outline_;
};

DegreeSequence check(Arguments& arguments, const GivenInputs& /*given*/, Advice /*advice*/) {
  const auto& law = arguments.get<IslandLaw>();
  if (law.degree >= kIslandSize) arguments.reject(law.degree, "does not fit an island");
  return regular(law.islands * kIslandSize, law.degree);
}

std::shared_ptr<const Model> make(const Arguments& arguments, const GivenInputs& /*given*/,
                                  const DegreeSequence& typical, const Progress& /*progress*/) {
  return std::make_shared<Islands>(arguments.get<IslandLaw>(), typical);
}

}  // namespace

extern const ModelDescriptor kIslands{.family = "islands",
                                      .selector = "",
                                      .groups = {&kIslandOptions, &kClusteringOptions},
                                      .columns = {&kCommunitiesColumn, &kShoresColumn},
                                      .resolve = check,
                                      .make = make};

}  // namespace lfrgen
