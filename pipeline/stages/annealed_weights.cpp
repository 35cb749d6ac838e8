#include "pipeline/stages/annealed_weights.hpp"

#include "core/formats/writing/graph_writer.hpp"
#include "core/graph/connectivity/union_find.hpp"
#include "core/support/error_text.hpp"
#include "core/support/vector_sort.hpp"
#include "model/weights/annealing.hpp"
#include "randomization/switching/coloured_switches.hpp"

namespace lfrgen {
namespace {

/// The branches of the stage's seed.
enum Branch : Count { kSwitches, kAnnealing };

/// A connected graph with signs is given up after so many draws, and so many edges in all of them.
constexpr Count kLeastDraws = 100;
constexpr Count kMostDrawnEdges = Count{1} << 21;
/// A lower correlation of the strengths gets a warning.
constexpr double kGoodCorrelation = 0.9;

/// The input's edges and weights, with a list of each for every sign. Weights of one sign have one.
struct BySign {
  BySign(WeightedEdges input, bool has_signs, const Progress& progress)
      : edges(has_signs ? 3 : 1), weights(edges.size()) {
    for_each_weighted(input.edges.stream(), input.weights.stream(), progress,
                      [&](Edge edge, Weight weight) {
                        const int sign = !has_signs || weight > 0 ? 0 : weight < 0 ? 1 : 2;
                        edges[sign].push_back(edge);
                        weights[sign].push_back(weight);
                      });
  }

  ColouredEdges edges;
  std::vector<Buffer<Weight>> weights;
};

bool is_connected(const ColouredEdges& graph, Node nodes) {
  UnionFind pieces(nodes);
  Node joins = 0;
  for (const Buffer<Edge>& edges : graph) joins += pieces.join_ends(edges);
  return joins + 1 == nodes;
}

void report(const ColourMixing& mixing, FinishedGraph& graph) {
  graph.realised.push_back({"sign_rounds", Count{mixing.rounds.count}});
  if (mixing.switches == 0 && mixing.rounds.count > 0) {
    graph.warnings.emplace_back(
        "no switch was found that keeps each node's numbers of positive and negative edges, so the "
        "null model has the input's pattern of signs");
  } else if (mixing.rounds.wanted > 0) {
    graph.warnings.push_back(
        fmt::format("the signs may not be well mixed after {} rounds of switches. Pass --rounds {}",
                    mixing.rounds.count, mixing.rounds.wanted));
  }
}

void report(const StrengthMatch& match, FinishedGraph& graph) {
  graph.realised.push_back(
      {"strength_correlation", match.correlation ? *match.correlation : Figure::Value()});
  graph.realised.push_back({"max_strength_error", match.worst_error});
  std::string text =
      fmt::format("the worst error of a strength is {:.4g}%", 100 * match.worst_error);
  if (match.correlation)
    text = fmt::format("the strengths have a correlation of {:.6f} with the real ones, and {}",
                       *match.correlation, text);
  if (match.correlation.value_or(1) >= kGoodCorrelation) return graph.notes.push_back(text);
  graph.warnings.push_back(text + ". The new edges leave the weights too little room");
}

class AnnealedWeights final : public Finisher {
 public:
  AnnealedWeights(WeightedEdges input, WeightRange range, const Method& method)
      : input_(input), range_(range), method_(method), has_signs_(has_both_signs(input.weights)) {}

  std::string name() const override { return "weights"; }

  Needs needs(const Outline& outline) const override {
    const std::size_t list = sizeof(Word) * outline.edges;
    const std::size_t work =
        std::max(memory_for_annealing(outline), has_signs_ ? memory_for_colours(outline) : 0);
    return {3 * list + work + 512 * kKiB, 2 * list + writer_memory_for_weights(outline.edges)};
  }

  void run(FinishedGraph& graph, const GroundTruth& truth, Seed seed, Context work,
           Context /*merge*/) const override {
    const GraphShape shape = truth.degrees().shape();
    BySign real(input_, has_signs_, work.progress);
    ColouredEdges made;
    if (has_signs_) {
      made = with_signs(real.edges, shape, seed.split(kSwitches), work.progress, graph);
    } else {
      made.push_back(graph.edges.read_all());
    }
    StrengthMatch match;
    for (std::size_t sign = 0; sign < made.size(); ++sign) {
      match.include(anneal(shape, real.edges[sign], made[sign], real.weights[sign],
                           seed.split(kAnnealing).split(sign), work.progress));
    }
    merge(made, real.weights, shape.edges, graph);
    report(match, graph);
  }

 private:
  // Drawing again keeps the distribution uniform among the connected graphs.
  ColouredEdges with_signs(const ColouredEdges& real, const GraphShape& shape, Seed seed,
                           const Progress& progress, FinishedGraph& graph) const {
    const Count most_draws = std::max(kLeastDraws, kMostDrawnEdges / shape.edges);
    for (Count draw = 0; draw < most_draws; ++draw) {
      ColouredEdges made = real;
      const ColourMixing mixing = switch_colours(made, shape, method_, seed.split(draw), progress);
      if (method_.is_guarded && !is_connected(made, shape.nodes)) continue;
      report(mixing, graph);
      return made;
    }
    refuse(
        "none of {} random graphs with these numbers of positive and negative edges was "
        "connected. Leave out --connected, or use --weights shuffle",
        most_draws);
  }

  void merge(const ColouredEdges& made, std::span<const Buffer<Weight>> weights, Count size,
             FinishedGraph& graph) const {
    Buffer<Record> records;
    records.reserve(size);
    for (std::size_t sign = 0; sign < made.size(); ++sign) {
      for (std::size_t i = 0; i < made[sign].size(); ++i)
        records.push_back(Record::of(made[sign][i], word_of(weights[sign][i])));
    }
    if (has_signs_) vector_sort(records);
    const auto stream_of = [&](Word Record::*half) {
      Buffer<Word> words(size);
      std::transform(records.begin(), records.end(), words.begin(), std::mem_fn(half));
      return WordStream(std::move(words));
    };
    graph.edges = stream_of(&Record::key);
    graph.weights = {.listed = stream_of(&Record::value), .range = range_};
    graph.held = sizeof(Record) * size;
  }

  WeightedEdges input_;
  WeightRange range_;
  Method method_;
  bool has_signs_;
};

}  // namespace

bool has_both_signs(WordList& weights) {
  Count negative = 0;
  for (WordStream rest = weights.stream(); !rest.empty(); ++rest)
    negative += weight_in(*rest) < 0 ? 1 : 0;
  return negative > 0 && negative < weights.size();
}

std::shared_ptr<const Finisher> annealed_weights(WeightedEdges input, WeightRange range,
                                                 const Method& method) {
  return std::make_shared<AnnealedWeights>(input, range, method);
}

}  // namespace lfrgen
