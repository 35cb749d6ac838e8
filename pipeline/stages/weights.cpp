#include "pipeline/stages/weights.hpp"

#include <cmath>

#include "core/formats/writing/graph_writer.hpp"
#include "core/storage/record_streams.hpp"
#include "core/support/error_text.hpp"
#include "model/weights/strength_goals.hpp"

namespace lfrgen {
namespace {

using Misfit = StrengthFit::Misfit;

/// A fitted weight below this share of the input's lightest has been driven towards zero.
constexpr double kVanishing = 1e-3;

Weight lightest_of(EdgeList& edges, const WeightRule& rule) {
  Weight lightest = std::numeric_limits<Weight>::max();
  Buffer<Weight> weights;
  edges.stream().drain_in_order([&](std::span<const Edge> block) {
    weights.resize(block.size());
    rule.weigh(block, weights.data());
    for (const Weight weight : weights) lightest = std::min(lightest, weight);
  });
  return lightest;
}

/// The edges wait in a list for the writer, which computes each weight from the factors.
class FittedWeights : public Finisher {
 public:
  std::string name() const override { return "weights"; }

  Needs needs(const Outline& outline) const override {
    const std::size_t lists = Sorter::least_memory(2 * outline.edges);
    const std::size_t factors = Factors::memory_for(outline.nodes);
    return {factors + SlotRows::memory_for(outline.edges) + 3 * lists,
            factors + lists + writer_memory_for_weights(outline.edges), 40};
  }

 protected:
  /// Finds the `lightest` of the new weights too, unless that is null.
  static Misfit weigh(FinishedGraph& graph, Node nodes, Slots slots, Context work,
                      FunctionRef<Misfit(SlotRows&, Factors&)> fit, Weight* lightest = nullptr) {
    const Count size = graph.edges.size();
    const Context lists = work.without(Factors::memory_for(nodes) + SlotRows::memory_for(size));
    const Context of_edges = lists.share(0.25);
    const Context of_rows = lists.share(0.3);
    auto edges = std::make_unique<EdgeList>(of_edges);
    graph.edges.drain_serially(edges->appender());
    // The sorter has the room of the factors too.
    SlotRows rows(*edges, nodes, slots, work.without(of_edges.memory + of_rows.memory), of_rows);
    const auto factors = std::make_shared<Factors>(nodes, slots);
    const Misfit misfit = fit(rows, *factors);
    if (lightest != nullptr) *lightest = lightest_of(*edges, *factors);
    graph.edges = stream_of(std::move(edges));
    graph.weights = {.rule = factors, .range = {.has_fraction = true}};
    graph.held = graph.edges.held() + Factors::memory_for(nodes);
    graph.realised.push_back({"max_strength_error", misfit.worst});
    return misfit;
  }
};

class PlantedWeights final : public FittedWeights {
 public:
  PlantedWeights(const WeightLaw& law, std::optional<double> mu, Spelling names)
      : law_(law), mu_(mu), names_(std::move(names)) {}

  Figures requested() const override { return {{"weight_mixing", mixing()}}; }

  void run(FinishedGraph& graph, const GroundTruth& truth, Seed /*seed*/, Context work,
           Context /*merge*/) const override {
    const Misfit misfit = weigh(graph, truth.degrees().nodes(), {&truth.communities().original()},
                                work, [&](SlotRows& rows, Factors& factors) {
                                  return fit_powers_of_degrees(
                                      rows, factors, law_.strength_exponent.value(), mixing());
                                });
    const double share = graph.edges.empty() ? mixing() : misfit.share_of_second();
    graph.realised.push_back({"weight_mixing", share});
    const std::string fault = fault_of(misfit, share);
    if (fault.empty()) return;
    if (!law_.tolerates_strengths) throw BadDraw{fault, true, advice()};
    graph.warnings.push_back(fmt::format("{}. {}", fault, advice()));
  }

 private:
  double mixing() const { return law_.mixing.value(); }

  std::string fault_of(const Misfit& misfit, double share) const {
    // The rest of the tolerance is for rounding the weights.
    if (misfit.worst > 0.99 * StrengthFit::kTolerance) {
      return fmt::format(
          "the neighbours of {} of the nodes cannot give them their strengths, which are up to "
          "{:.2g}% off",
          std::max<Count>(misfit.off_target, 1), 100 * misfit.worst);
    }
    return std::abs(share - mixing()) > 0.0049
               ? fmt::format("the weight mixing comes out as {:.4f}", share)
               : "";
  }

  std::string advice() const {
    std::string text = "Raise the smallest degree";
    const auto suggest = [&](std::string_view option, double value, double easiest) {
      if (value != easiest)
        text += fmt::format(", or bring {} {} nearer to {}", option, value, easiest);
    };
    suggest(names_("strength-exponent"), law_.strength_exponent.value(), 1);
    if (mu_) suggest(names_("weight-mixing"), mixing(), *mu_);
    return text;
  }

  WeightLaw law_;
  std::optional<double> mu_;
  Spelling names_;
};

class WeightsWithStrengths final : public FittedWeights {
 public:
  explicit WeightsWithStrengths(WeightedEdges input) : input_(input) {}

  Needs needs(const Outline& outline) const override {
    Needs needs = FittedWeights::needs(outline);
    needs.least += Strengths::memory_for(outline);
    return needs;
  }

  void run(FinishedGraph& graph, const GroundTruth& truth, Seed /*seed*/, Context work,
           Context /*merge*/) const override {
    const GraphShape shape = truth.degrees().shape();
    const Strengths wanted(input_, shape, work.progress);
    const auto fit = [&](SlotRows& rows, Factors& factors) {
      return fit_given_strengths(rows, factors, wanted.out, wanted.in);
    };
    Weight lightest = 0;
    const Misfit misfit = weigh(graph, shape.nodes, {.tells_ends_apart = has_arcs(shape.kind)},
                                work.without(Strengths::memory_for(shape)), fit, &lightest);
    graph.realised.push_back({"strengths_off_target", misfit.off_target});
    report(misfit, lightest, wanted.lightest, graph);
  }

 private:
  static void report(const Misfit& misfit, Weight lightest, Weight lightest_given,
                     FinishedGraph& graph) {
    std::string text = fmt::format("the worst error of a strength is {:.3g}%", 100 * misfit.worst);
    const bool vanishes = lightest < kVanishing * lightest_given;
    if (misfit.off_target == 0 && !vanishes) return graph.notes.push_back(text);
    if (misfit.off_target > 0)
      text += fmt::format(
          ", and {} are more than {:g}% off: their new neighbours cannot give them theirs",
          misfit.off_target, 100 * StrengthFit::kTolerance);
    if (vanishes)
      text += fmt::format(". The fit drove weights down to {:.3g}, where the input's least is {:g}",
                          lightest, lightest_given);
    graph.warnings.push_back(
        text + ". To keep the real weights, and the strengths nearly, use --weights anneal");
  }

  WeightedEdges input_;
};

class ShuffledWeights final : public Finisher {
 public:
  ShuffledWeights(WordList& weights, WeightRange range) : weights_(weights), range_(range) {}

  std::string name() const override { return "weights"; }

  Needs needs(const Outline& outline) const override {
    const std::size_t sorting = memory_for_sorted_streams(outline.edges);
    return {2 * sorting, sorting + writer_memory_for_weights(outline.edges), 48};
  }

  // The keys are those of a bijection, so no two tie.
  void run(FinishedGraph& graph, const GroundTruth& /*truth*/, Seed seed, Context work,
           Context /*merge*/) const override {
    const auto fill = [&](RecordSorter& sorter) {
      Random random(seed);
      for (WordStream rest = weights_.stream(); !rest.empty(); ++rest)
        sorter.push(Record::of(random.next(), *rest));
    };
    graph.weights = {.listed = sorted_streams(fill, work).values, .range = range_};
    graph.held = graph.weights.listed->held();
  }

 private:
  WordList& weights_;
  WeightRange range_;
};

}  // namespace

std::shared_ptr<const Finisher> planted_weights(const WeightLaw& law, std::optional<double> mu,
                                                Spelling names) {
  return std::make_shared<PlantedWeights>(law, mu, std::move(names));
}

std::shared_ptr<const Finisher> shuffled_weights(WeightedEdges input, WeightRange range) {
  return std::make_shared<ShuffledWeights>(input.weights, range);
}

std::shared_ptr<const Finisher> weights_with_strengths(WeightedEdges input) {
  return std::make_shared<WeightsWithStrengths>(input);
}

}  // namespace lfrgen
