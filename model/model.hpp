#pragma once

#include <map>

#include "core/formats/writing/node_columns.hpp"
#include "core/support/assertions.hpp"
#include "model/bad_draw.hpp"
#include "model/choices.hpp"
#include "model/subgraph.hpp"

// What the pipeline needs of a model. LFR, `realize` and `randomize` differ in nothing else.

namespace lfrgen {

/// What a model's blueprints will be like, for sharing out the budget before any is drawn.
struct Outline : GraphShape {
  struct OfLayer {
    /// The name by which blueprints and tallies know the layer, and which progress shows.
    std::string name;
    /// Like the subgraph that takes most memory, if any is too large for the cache.
    std::optional<Subgraph> largest;
    /// Like the largest that runs in the cache.
    SubgraphSize in_cache{};
    /// An estimate of the layer's edges for which `EdgeRules::contested` holds.
    Count contested_edges = 0;
    /// Like the largest that is not small, and whose hubs may have it made in a bundle even so.
    SubgraphSize with_hubs{};
    /// The name of an earlier layer. This one begins when that one is done, and may use what its
    /// relay has kept.
    std::string follows{};
    /// About so many words does its own relay keep in a `SortedStore`.
    Count kept_words = 0;
    /// Whether its subgraphs have given starts, and trade only within blocks.
    bool has_blocks = false;

    /// The job's method, as this layer uses it.
    Method own(Method method) const {
      if (has_blocks) method.start = Start::kInput;
      method.has_blocks |= has_blocks;
      return method;
    }
  };

  /// The bytes of the model's own tables, and the part of them that goes with the layers.
  std::size_t tables = 0;
  std::size_t tables_of_layers = 0;
  /// In the order in which manifests list them. The last has to be the one with the most edges in
  /// large subgraphs: it gets the spare memory.
  std::vector<OfLayer> layers{};
  /// Whether any subgraph has rules, so that the whole graph may need mending.
  bool has_rules = false;
  /// The ground truth's columns of groups, whose files are opened before the draw.
  std::vector<const ColumnHeading*> columns{};
  /// Whether many edges join nodes with near ids, so that their first nodes are spread evenly. It
  /// only tunes the merge.
  bool has_local_edges = false;

  /// The place of the layer that has this name.
  std::size_t index_of(std::string_view layer) const {
    const auto found = std::find_if(layers.begin(), layers.end(),
                                    [&](const OfLayer& each) { return each.name == layer; });
    LFRGEN_ALWAYS_ASSERT(found != layers.end());
    return static_cast<std::size_t>(found - layers.begin());
  }
};

/// What the stages had to do beyond the plan.
struct Tally {
  struct OfLayer {
    Choices chosen{};
    Rewired rewired{};

    OfLayer& operator+=(const OfLayer& other) {
      chosen += other.chosen;
      rewired += other.rewired;
      return *this;
    }
  };

  /// By name.
  std::map<std::string, OfLayer> layers;
  Rewired mended{};

  OfLayer total() const {
    OfLayer sum;
    for (const auto& [name, layer] : layers) sum += layer;
    return sum;
  }
};

/// What a finished graph's manifest and its user are told.
struct Summary {
  Figures realised;
  Figures adjustments;
  std::vector<std::string> warnings{};
  std::vector<std::string> notes{};
  /// The pipeline adds these: for each layer, and for all together.
  std::vector<Figures> chosen{};
  Choices of_all_layers{};
  /// What is asked for, as far as that was measured during the run.
  Figures requested{};
};

/// What a finished benchmark was made to have.
struct KeptConnectivity {
  /// Whether the graph, and each group of an upper level, must not fall into more pieces.
  bool is_whole_connected = false;
  /// The largest cut that any community of a node needs. Empty if none needs any.
  std::function<Degree(Node)> cut_at{};
  /// Pairs that lie in two pieces of one community, which have to stay apart.
  ForbiddenRule between_pieces{};
};

/// All that is known of a graph but its edges.
class GroundTruth {
 public:
  virtual ~GroundTruth() = default;

  virtual const DegreeSequence& degrees() const = 0;
  /// The node that has each rank. It may have to be computed.
  virtual NodeMap ids() const = 0;
  virtual const NodeLabels& labels() const {
    static const NodeLabels kFromZero;
    return kFromZero;
  }
  /// What is known of each node. The columns of groups are those of `Outline::columns`.
  virtual NodeColumns columns() const { return {}; }
  /// The first column, for a model that has communities.
  CopiedMemberships communities() const {
    return std::get<NodeGroups>(columns().at(0).values).memberships;
  }
  /// In a hierarchy: the groups that the communities lie in, one for each node.
  virtual const Memberships* upper_level() const { return nullptr; }

  /// For finishers that switch edges: what those have to keep of the graph's connectivity.
  virtual KeptConnectivity kept_connectivity() const { return {}; }
  /// Sees the graph if it had to be mended, which keeps no rules. Collective, and may throw
  /// BadDraw.
  virtual void review(EdgeList& /*edges*/, Team& /*team*/) {}
  /// Sees the simple graph before the finishers do, as a sorter's stream that it may only preview.
  /// A model that does not fix its degrees has to know them afterwards. Collective, and may throw
  /// BadDraw.
  virtual void survey(EdgeStream& /*edges*/, Context /*work*/) {}
  virtual Summary summary(const Tally& tally) const = 0;
};

/// By the names that the outline gives them.
using Layers = std::map<std::string, std::shared_ptr<const Layer>>;

/// One draw of a model: its ground truth, and the subgraphs that are to be made.
struct Blueprint {
  std::shared_ptr<GroundTruth> truth;
  Layers layers;
  Seed mending_seed{0};
};

class Model {
 public:
  /// Performs a step of the drawing as a phase with this name.
  using Steps = FunctionRef<void(std::string, FunctionRef<void(const Progress&)>)>;

  virtual ~Model() = default;

  virtual const Outline& outline() const = 0;
  /// The figures that its parameters ask for.
  virtual Figures requested() const { return {}; }

  /// Throws BadDraw if this attempt, counted from 0, leads nowhere.
  virtual Blueprint draw(Seed seed, unsigned attempt, Steps steps) const = 0;
  virtual unsigned most_attempts() const { return 1; }
  /// Another way to the same end, for when all attempts have failed. It may be null.
  virtual std::unique_ptr<const Model> fallback(const Progress& /*progress*/) const {
    return nullptr;
  }
  /// What to change if all attempts fail.
  virtual std::string advice() const { return "Try another --seed"; }
  /// Values to try then, if this was the first draw.
  virtual Proposals proposals(const BadDraw& /*bad*/) const { return {}; }
};

}  // namespace lfrgen
