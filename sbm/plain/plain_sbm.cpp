// The block model without fixed degrees: each pair of blocks gets a number of edges, which is given
// or binomial, and then so many of its pairs are chosen.

#include <cmath>

#include "havel_hakimi/urns.hpp"
#include "model/options/connection.hpp"
#include "model/options/degree_law.hpp"
#include "model/options/finishers.hpp"
#include "model/planted/community_layer.hpp"
#include "model/planted/global_graph.hpp"
#include "sbm/detectability.hpp"
#include "sbm/plain/connected_blocks.hpp"
#include "sbm/plain/pair_sample.hpp"

namespace lfrgen {
namespace {

/// The branches of an attempt's seed.
enum Branch : Count { kSizes, kCounts, kInside, kBetween, kMoves, kConnected };

/// Its relay draws all its edges.
class SampledLayer final : public RelayedLayer {
 public:
  explicit SampledLayer(PairSample sample) : sample_(std::move(sample)) {}

  std::size_t size() const override { return 0; }
  Count edges() const override { return sample_.edges(); }
  SubgraphSize size_of(std::size_t /*index*/) const override { return {}; }
  Subgraph subgraph(std::size_t /*index*/) const override { return {}; }
  void close(EdgeVisitor merge, Context work) override {
    sample_.visit(merge, work.team, work.progress);
  }

 private:
  PairSample sample_;
};

double pairs_inside(const BlockSizes& sizes, GraphKind kind) {
  Count pairs = 0;
  for (Community block = 0; block < sizes.count(); ++block)
    pairs += sizes.pairs(block, block, kind);
  return static_cast<double>(pairs);
}

class PlainSbm final : public Model {
 public:
  PlainSbm(BlockLaws laws, std::optional<double> average_degree)
      : laws_(std::move(laws)), average_degree_(average_degree) {
    if (laws_.has_counts) laws_.check_counts();
    const BlockSizes& sizes = laws_.typical_sizes();
    try {
      for_each_patch(sizes, [&](Patch patch, double value) {
        (patch.is_inside() ? inside_ : between_) += expected(patch, value);
      });
    } catch (const BadDraw& bad) {
      refuse("{}. {}", bad.reason, bad.advice);
    }
    outline_ = make_outline(sizes.nodes());
  }

  const Outline& outline() const override { return outline_; }

  Figures requested() const override {
    Figures figures{{"nodes", outline_.nodes}};
    if (laws_.has_counts) figures.push_back({"edges", outline_.edges});
    if (average_degree_)
      figures.push_back(
          {has_arcs(laws_.kind) ? "average_in_degree" : "average_degree", *average_degree_});
    for (Figure& figure : laws_.requested()) figures.push_back(std::move(figure));
    if (const auto ratio = signal_to_noise_of(laws_.typical_sizes()))
      figures.push_back({"signal_to_noise", *ratio});
    return figures;
  }

  Blueprint draw(Seed seed, unsigned attempt, Steps steps) const override {
    Blueprint blueprint;
    steps("edge counts", [&](const Progress& progress) {
      blueprint = plan(seed.split(attempt), attempt, progress);
    });
    return blueprint;
  }

  unsigned most_attempts() const override {
    return laws_.has_counts ? 1 : attempts_for(outline_.edges, outline_.nodes);
  }
  std::string advice() const override { return "Ask for more edges, or leave the connection out"; }

 private:
  PlantedPartition probabilities(const BlockSizes& sizes) const {
    if (laws_.planted) return *laws_.planted;
    const double mu = laws_.mixing.value();
    const double edges = average_degree_.value() * sizes.nodes() / (has_arcs(laws_.kind) ? 1 : 2);
    const double inside = pairs_inside(sizes, laws_.kind);
    const auto all =
        static_cast<double>(Patch{0, sizes.nodes(), 0, sizes.nodes()}.pairs(laws_.kind));
    const auto chance = [&](double wanted, double pairs, std::string_view where) {
      if (wanted <= pairs * (1 + 1e-12)) return wanted > 0 ? std::min(1.0, wanted / pairs) : 0.0;
      throw BadDraw{
          fmt::format("{} {} and {} {} ask for {:.0f} edges {} the blocks, which have room "
                      "for {:.0f}",
                      laws_.names("average-degree"), *average_degree_, laws_.names("mixing"), mu,
                      wanted, where, pairs),
          false, "Lower the degree, or change the mixing or the blocks"};
    };
    return {chance((1 - mu) * edges, inside, "inside"),
            chance(mu * edges, all - inside, "between")};
  }

  /// Each comes with its count or its probability. A planted partition has a few for each block.
  void for_each_patch(const BlockSizes& sizes, FunctionRef<void(Patch, double)> visit) const {
    if (laws_.matrix) {
      for (const auto [row, column, value] : laws_.matrix->cells)
        visit({sizes.first(row), sizes[row], sizes.first(column), sizes[column]}, value);
      return;
    }
    const auto [p_in, p_out] = probabilities(sizes);
    for (Community block = 0; block < sizes.count(); ++block) {
      const Node begin = sizes.first(block);
      const Node end = sizes.first(block + 1);
      if (has_arcs(laws_.kind) && begin > 0) visit({begin, end - begin, 0, begin}, p_out);
      visit({begin, end - begin, begin, end - begin}, p_in);
      if (end < sizes.nodes()) visit({begin, end - begin, end, sizes.nodes() - end}, p_out);
    }
  }

  double expected(Patch patch, double value) const {
    return laws_.has_counts ? value : value * static_cast<double>(patch.pairs(laws_.kind));
  }

  // The ratio is defined for the limit of large blocks, where each has its size squared as pairs.
  std::optional<double> signal_to_noise_of(const BlockSizes& sizes) const {
    if (!sizes.are_equal()) return std::nullopt;
    const double size = static_cast<double>(sizes.nodes()) / sizes.count();
    const double directions = has_arcs(laws_.kind) ? 2 : 1;
    if (!laws_.matrix) {
      const auto [p_in, p_out] = probabilities(sizes);
      const double others = (sizes.count() - 1) * p_out;
      if (p_in + others == 0) return 0;
      return signal_to_noise(sizes.count(), directions * size * (p_in + others),
                             others / (p_in + others));
    }
    Buffer<Cell> counts = laws_.matrix->cells;
    for (Cell& cell : counts) {
      if (!laws_.has_counts) cell.value *= size * size * (cell.is_inside() ? directions / 2 : 1);
    }
    std::vector<double> degrees = ends_by_block(counts, sizes.count());
    for (double& degree : degrees) degree /= size;
    return signal_to_noise(counts, degrees);
  }

  Outline make_outline(Node nodes) const {
    const Count patches = laws_.matrix ? laws_.matrix->cells.size() : 3 * laws_.most_blocks();
    Outline outline{{nodes, static_cast<Count>(std::llround(inside_ + between_)), laws_.kind},
                    sizeof(Community) * nodes + DegreeTable::memory_for(nodes, laws_.kind) +
                        PairSample::memory_for(patches) + 32 * laws_.most_blocks() +
                        (laws_.matrix ? 2 * sizeof(Cell) * patches : 0),
                    0,
                    {{kCommunityGraphs, std::nullopt}, {kGlobalGraph, std::nullopt}}};
    outline.has_local_edges = true;
    outline.columns = {&kCommunitiesColumn};
    if (laws_.connection.is_wanted()) allow_for_connection(outline);
    return outline;
  }

  /// The blocks are then subgraphs with degrees. The plan is for one that is as large as the
  /// largest, and has as many edges as the fullest.
  void allow_for_connection(Outline& outline) const {
    double most = 0;
    for_each_patch(laws_.typical_sizes(), [&](Patch patch, double value) {
      if (patch.is_inside()) most = std::max(most, expected(patch, value) / patch.rows);
    });
    const Node size = laws_.largest_block();
    const auto degree = static_cast<Degree>(std::ceil(most * (has_arcs(laws_.kind) ? 1 : 2)));
    Planting model;
    model.degrees.nodes = outline.nodes;
    if (has_arcs(laws_.kind)) model.degrees.out_degrees = OutDegreeRule::kEven;
    const DegreeSequence typical(std::array{ValueGroup{degree, outline.nodes}});
    Outline::OfLayer& layer = outline.layers.front();
    layer = CommunityLayer::outline(kCommunityGraphs, model, typical, size, {}, false);
    if (layer.largest) layer.largest->cohesion.cut = laws_.connection.cut_for(size);
    outline.tables_of_layers = sizeof(Member) * outline.nodes;
    outline.tables += outline.tables_of_layers + 12 * Count{size};
  }

  Blueprint plan(Seed seed, unsigned attempt, const Progress& progress) const {
    const std::shared_ptr<const BlockSizes> sizes = laws_.sizes(seed.split(kSizes));
    PairSample inside(laws_.kind, seed.split(kInside));
    PairSample between(laws_.kind, seed.split(kBetween));
    Random random(seed.split(kCounts));
    for_each_patch(*sizes, [&](Patch patch, double value) {
      progress.check();
      const Count edges = laws_.has_counts
                              ? static_cast<Count>(value)
                              : successes_among(patch.pairs(laws_.kind), value, random);
      (patch.is_inside() ? inside : between).add(patch, edges);
    });
    BlockTruth::Record record{between.edges(), signal_to_noise_of(*sizes), {{"redraws", attempt}}};
    std::shared_ptr<const Layer> blocks;
    if (laws_.connection.is_wanted()) {
      Count moved = 0;
      blocks = connected(inside, *sizes, seed, moved, progress);
      record.adjustments.push_back({"moved_edge_ends", moved});
    } else {
      blocks = std::make_shared<SampledLayer>(std::move(inside));
    }
    return {std::make_shared<BlockTruth>(laws_, sizes, nullptr, std::move(record)),
            {{kCommunityGraphs, std::move(blocks)},
             {kGlobalGraph, std::make_shared<SampledLayer>(std::move(between))}}};
  }

  /// Keeps only the degrees of the sample. Each block becomes a random connected graph with those.
  std::shared_ptr<const Layer> connected(const PairSample& inside, const BlockSizes& sizes,
                                         Seed seed, Count& moved, const Progress& progress) const {
    // The seats are not there yet, so their memory is spare.
    DegreeTable degrees = DegreeTable::of_edges(
        sizes.nodes(), laws_.kind, outline_.tables_of_layers,
        [&](EdgeVisitor count) { inside.visit(count, Team::alone(), progress); });
    return std::make_shared<CommunityLayer>(
        connectable_blocks(std::move(degrees), sizes, laws_, seed.split(kMoves), moved), nullptr,
        inside.edges(), seed.split(kConnected), laws_.connection);
  }

  BlockLaws laws_;
  std::optional<double> average_degree_;
  /// The expected edges.
  double inside_ = 0;
  double between_ = 0;
  Outline outline_;
};

void prepare(Arguments& arguments) {
  BlockLaws::prepare(arguments);
  arguments.check_needs("out-degrees", "degree-exponent");
}

DegreeSequence resolve(Arguments& arguments, const GivenInputs& /*given*/, Advice /*advice*/) {
  arguments.get<Direction>().out_degrees.reset();
  const std::optional<double>& average = arguments.get<DegreeLaw>().average;
  if (arguments.get<MixingChoice>().mu) {
    arguments.required(average, "with --mixing, it decides the two probabilities");
  } else if (average) {
    arguments.reject(average,
                     "follows from the probabilities or counts. Leave it out, or add "
                     "--degree-exponent for a degree-corrected model");
  }
  return {};
}

std::shared_ptr<const Model> make(const Arguments& arguments, const GivenInputs& given,
                                  const DegreeSequence& /*typical*/, const Progress& /*progress*/) {
  return std::make_shared<PlainSbm>(BlockLaws(arguments, given),
                                    arguments.get<DegreeLaw>().average);
}

}  // namespace

extern const ModelDescriptor kPlainSbm{
    .family = "sbm",
    .selector = "",
    .groups = {&kGraphSizeOptions, &kMixingOptions, &kSizeLawOptions, &kBlockModelOptions,
               &kConnectedOptions, &kMinCutOptions, &kDirectionOptions, &kWeightOptions},
    .columns = {&kCommunitiesColumn},
    .prepare = prepare,
    .read = BlockLaws::read,
    .resolve = resolve,
    .make = make};

}  // namespace lfrgen
