// The degree-corrected block model: a uniform simple graph with exact degrees and exact numbers of
// edges between the blocks.

#include <cmath>

#include "model/options/connection.hpp"
#include "model/options/degree_law.hpp"
#include "model/options/finishers.hpp"
#include "model/planted/community_layer.hpp"
#include "sbm/corrected/matching.hpp"
#include "sbm/corrected/star_layers.hpp"
#include "sbm/corrected/star_sample.hpp"
#include "sbm/detectability.hpp"

namespace lfrgen {
namespace {

/// The branches of an attempt's seed.
enum Branch : Count { kPlan, kStars, kBetween, kMatching, kTrades };

// These two decide how a graph is drawn, and so are part of what a seed means.
/// In standard deviations, as for the rounds of any subgraph.
constexpr double kToleratedShift = 0.01;
constexpr Count kMostMatchedEdges = 1U << 24;

/// The name of the one layer that trades within the blocks.
constexpr const char* kBlockTrades = "block trades";

/// All that the model is told.
struct Laws {
  BlockLaws blocks;
  DegreeLaw degrees;
  DegreeSequence typical;
  Method method;
  std::vector<std::string> warnings{};

  Count edges() const { return degrees.is_directed() ? typical.sum() : typical.edges(); }
  bool may_be_matched() const {
    return !blocks.connection.is_wanted() && edges() <= kMostMatchedEdges;
  }
  Ports typical_ports() const {
    if (!degrees.given) return {typical, degrees.out_degrees, blocks.typical_sizes()};
    return {draw_degree_table(degrees, Seed(0)), blocks.typical_sizes()};
  }
};

std::optional<double> signal_to_noise_of(const BlockPlan& plan) {
  const BlockSizes& sizes = *plan.sizes;
  if (!sizes.are_equal()) return std::nullopt;
  std::vector<Moments> moments(sizes.count());
  const DegreeTable& degrees = *plan.degrees;
  sizes.for_each([&](Community block) {
    Moments own;
    for (Node node = sizes.first(block); node < sizes.first(block + 1); ++node)
      own.add(degrees.in[node] + (degrees.out.empty() ? 0 : degrees.out[node]));
    moments[block] = own;
  });
  std::vector<double> excess;
  Moments all;
  for (const Moments& own : moments) {
    excess.push_back(own.excess());
    all = {all.ends + own.ends, all.squares + own.squares};
  }
  if (!plan.counts.is_open) return signal_to_noise(plan.counts.cells, excess);
  return signal_to_noise(sizes.count(), all.excess(),
                         1 - 2 * plan.counts.inside() / std::max(all.ends, 1.0));
}

/// What both ways of drawing the edges share.
class CorrectedSbm : public Model {
 public:
  const Outline& outline() const final { return outline_; }

  Figures requested() const final {
    Figures figures = requested_of(laws_.degrees, laws_.typical);
    for (Figure& figure : laws_.blocks.requested()) figures.push_back(std::move(figure));
    return figures;
  }

  Blueprint draw(Seed seed, unsigned attempt, Steps steps) const final {
    const Seed own = seed.split(attempt);
    Blueprint blueprint;
    steps("edge counts", [&](const Progress& progress) {
      const auto plan = std::make_shared<const BlockPlan>(
          draw_plan(laws_.blocks, laws_.degrees, own.split(kPlan), progress));
      BlockTruth::Record record{plan->edges() - static_cast<Count>(plan->counts.inside()),
                                signal_to_noise_of(*plan),
                                {{"redraws", attempt},
                                 {"max_degree_lowered_by", laws_.degrees.max_lowered_by},
                                 {"exchanged_degrees", plan->exchanged_degrees},
                                 {"moved_out_arcs", plan->moved_out_arcs}},
                                laws_.warnings};
      const auto truth =
          std::make_shared<BlockTruth>(laws_.blocks, plan->sizes, plan->degrees, std::move(record));
      blueprint = {truth, layers_of(plan, truth->memberships(), own, progress)};
    });
    return blueprint;
  }

  std::string advice() const final {
    return fmt::format(
        "{} the largest degree {}, or make the blocks larger",
        laws_.blocks.connection.is_wanted()
            ? "Raise the smallest degree or the share of edges inside the blocks, lower"
            : "Lower",
        laws_.degrees.largest());
  }

 protected:
  explicit CorrectedSbm(Laws laws) : laws_(std::move(laws)) {
    const BlockLaws& blocks = laws_.blocks;
    const Node nodes = laws_.degrees.nodes;
    const Count cells = blocks.matrix ? blocks.matrix->cells.size() : blocks.most_blocks();
    outline_ = {{nodes, laws_.edges(), blocks.kind},
                2 * DegreeTable::memory_for(nodes, blocks.kind) +
                    sizeof(Node) * nodes * (laws_.degrees.given ? 3 : 2) +
                    (blocks.matrix ? 160 : 96) * cells + 160 * blocks.most_blocks()};
    outline_.has_local_edges = true;
    outline_.columns = {&kCommunitiesColumn};
  }

  /// Throws BadDraw.
  virtual Layers layers_of(const std::shared_ptr<const BlockPlan>& plan,
                           const std::shared_ptr<const Memberships>& memberships, Seed seed,
                           const Progress& progress) const = 0;

  Laws laws_;
  Outline outline_;
};

/// Matches all ends in memory, and trades within the blocks. It is for any density, and slow.
class MatchedSbm final : public CorrectedSbm {
 public:
  explicit MatchedSbm(Laws laws) : CorrectedSbm(std::move(laws)) {
    Planting model;
    model.degrees = laws_.degrees;
    Outline::OfLayer& layer = outline_.layers.emplace_back(Outline::OfLayer{
        kBlockTrades,
        Subgraph{std::make_shared<DegreeSequence>(typical_graph(model, laws_.typical))}});
    layer.has_blocks = true;
    outline_.tables += memory_for_matching(outline_.edges);
  }

  unsigned most_attempts() const override {
    return has_exact_counts(laws_.blocks, laws_.degrees) ? 2 : attempts_for(16 * outline_.edges, 1);
  }

 private:
  Layers layers_of(const std::shared_ptr<const BlockPlan>& plan,
                   const std::shared_ptr<const Memberships>& memberships, Seed seed,
                   const Progress& progress) const override {
    const auto start =
        std::make_shared<Buffer<Edge>>(matched_graph(*plan, seed.split(kMatching), progress));
    RankedNodes ranked = DegreeTable(*plan->degrees).rank();
    relabel(*start, inverted(ranked.nodes), outline_.kind);
    Subgraph graph{.degrees = std::make_shared<DegreeSequence>(std::move(ranked.degrees)),
                   .ids = std::make_shared<Buffer<Node>>(std::move(ranked.nodes)),
                   .seeds = Subgraph::Seeds::of_realization(seed.split(kTrades)),
                   .given_start = [start] { return EdgeStream(std::move(*start)); },
                   .is_whole = true,
                   .block_of = [memberships](Node node) { return memberships->by_node()[node]; }};
    graph.in_cache = laws_.method.trades_in_cache(*graph.degrees);
    return {{kBlockTrades, std::make_shared<SingleSubgraph>(std::move(graph))}};
  }
};

/// Draws each block's star, and then joins the ends that leave the blocks. That is fast, and needs
/// no memory for the edges.
class StarSbm final : public CorrectedSbm {
 public:
  StarSbm(Laws laws, const Ports& ports, const BlockCounts& counts)
      : CorrectedSbm(std::move(laws)) {
    const BlockLaws& blocks = laws_.blocks;
    outline_.layers = {Stars::outline(blocks, laws_.degrees, laws_.typical, ports, counts,
                                      largest_own_sample(outline_, laws_.method)),
                       outline_between(laws_.degrees, laws_.typical, blocks.typical_sizes(), counts,
                                       outline_.edges)};
    Outline::OfLayer& stars = outline_.layers.front();
    outline_.tables += memory_for_ranking(stars);
    if (!counts.is_open) {
      const double between = std::max(0.0, static_cast<double>(outline_.edges) - counts.inside());
      stars.kept_words = 1 + 2 * static_cast<Count>(between);
      outline_.tables += memory_for_ranking(outline_.layers.back());
    }
    outline_.has_rules = true;
  }

  unsigned most_attempts() const override {
    return laws_.may_be_matched() ? 1 : attempts_for(outline_.edges, outline_.nodes);
  }
  std::unique_ptr<const Model> fallback(const Progress& /*progress*/) const override {
    return laws_.may_be_matched() ? std::make_unique<MatchedSbm>(laws_) : nullptr;
  }

 private:
  /// A large subgraph's nodes are sorted by degree when it is asked for.
  static std::size_t memory_for_ranking(const Outline::OfLayer& layer) {
    return layer.largest ? sizeof(Word) * layer.largest->degrees->nodes() : 0;
  }

  Layers layers_of(const std::shared_ptr<const BlockPlan>& plan,
                   const std::shared_ptr<const Memberships>& memberships, Seed seed,
                   const Progress& /*progress*/) const override {
    Stars stars(plan, laws_.blocks.connection, largest_own_sample(outline_, laws_.method),
                seed.split(kStars));
    stars.check();
    return star_layers(std::move(stars), memberships, laws_.blocks.connection, laws_.degrees,
                       seed.split(kBetween));
  }
};

void prepare(Arguments& arguments) {
  BlockLaws::prepare(arguments);
  const auto& method = arguments.get<Method>();
  if (!method.algorithm->trades())
    arguments.reject(
        method.algorithm,
        "does not go with a degree-corrected block model, which needs trades. Leave it out");
  if (method.trades == Trades::kUniform)
    arguments.reject(method.trades,
                     "does not go with a degree-corrected block model. Use balanced or global");
}

/// A largest degree that is left open is one whose internal edges fit the smallest block.
DegreeSequence resolve_degrees(Arguments& arguments, const GivenInputs& given, Advice advice) {
  auto& law = arguments.get<DegreeLaw>();
  if (!law.given && !law.max) {
    const BlockLaws blocks(arguments, given);
    const double fitting =
        (blocks.typical_sizes().smallest() - 1) / std::max(1 - blocks.mixing.value_or(0), 0.1);
    if (fitting < law.preferred_max())
      law.max = std::min(law.preferred_max(),
                         std::max(static_cast<Degree>(fitting), 2 * law.lowest_max()));
  }
  return resolve(law, advice);
}

std::shared_ptr<const Model> make(const Arguments& arguments, const GivenInputs& given,
                                  const DegreeSequence& typical, const Progress& /*progress*/) {
  Laws laws{BlockLaws(arguments, given), arguments.get<DegreeLaw>(), typical,
            arguments.get<Method>()};
  if (has_exact_counts(laws.blocks, laws.degrees)) {
    laws.blocks.check_counts();
    check_sums(laws.blocks, laws.degrees);
  }
  const Ports ports = laws.typical_ports();
  const BlockCounts counts = expected_counts(laws.blocks, laws.blocks.typical_sizes(), ports);
  if (auto warning = warning_of_scaling(laws.blocks, counts))
    laws.warnings.push_back(std::move(*warning));
  const double shift = Exits(counts, ports, laws.blocks.typical_sizes()).largest_shift();
  if (shift > kToleratedShift && laws.may_be_matched())
    return std::make_shared<MatchedSbm>(std::move(laws));
  if (shift > 10 * kToleratedShift && !laws.blocks.connection.is_wanted()) {
    laws.warnings.push_back(fmt::format(
        "the hubs are so large that the graph may lie {:.2g} standard deviations from a uniform "
        "sample, in how their edges are split among the blocks. All degrees and counts are exact",
        shift));
  }
  return std::make_shared<StarSbm>(std::move(laws), ports, counts);
}

ModelDescriptor selected_by(std::string_view option) {
  return {.family = "sbm",
          .selector = option,
          .groups = {&kGraphSizeOptions, &kDegreeLawOptions, &kMixingOptions, &kSizeLawOptions,
                     &kBlockModelOptions, &kConnectedOptions, &kDirectionOptions, &kWeightOptions},
          .columns = {&kCommunitiesColumn},
          .prepare = prepare,
          .read = BlockLaws::read,
          .resolve = resolve_degrees,
          .make = make};
}

}  // namespace

extern const ModelDescriptor kCorrectedSbm = selected_by("degree-exponent");
extern const ModelDescriptor kSbmOnGivenDegrees = selected_by("degrees");

}  // namespace lfrgen
