#include <algorithm>
#include <cmath>

#include "analysis/triangles.hpp"
#include "core/graph/edge_set.hpp"
#include "core/support/error_text.hpp"
#include "experiments/probe.hpp"
#include "havel_hakimi/havel_hakimi.hpp"
#include "havel_hakimi/kleitman_wang.hpp"
#include "model/options/input.hpp"
#include "pipeline/commands/benchmarks/benchmark.hpp"
#include "pipeline/stages/rewiring.hpp"
#include "randomization/relaxation.hpp"

namespace lfrgen {
namespace {

using Subgraphs = std::vector<Subgraph>;
/// The edges of each.
using Sample = std::vector<Buffer<Edge>>;

Subgraphs layer_of_benchmark(const Probe& probe) {
  const std::shared_ptr<const Model> model = Benchmark(probe.arguments()).model;
  const Blueprint blueprint = model->draw(
      probe.seed(), 0, [&](const std::string&, auto step) { step(probe.context.progress); });
  const Layer& layer = *blueprint.layers.at(model->outline().layers.at(probe.extra("layer")).name);
  Subgraphs subgraphs;
  for (std::size_t i = 0; i < layer.size(); ++i) {
    subgraphs.push_back(layer.subgraph(i));
    subgraphs.back().in_cache |= BundleStage(probe.method()).takes(layer.size_of(i));
  }
  return subgraphs;
}

/// With `part=1` it is made as a community of a benchmark is, and otherwise as a null model.
Subgraph graph_of_degrees(const Probe& probe) {
  const DegreeSequence degrees = probe.degrees();
  Subgraph graph = whole_graph(degrees, probe.seed(), probe.method().trades_in_cache(degrees));
  if (!probe.extras.contains("part")) return graph;
  graph.is_whole = graph.is_null_model = false;
  graph.in_cache = BundleStage(probe.method())
                       .takes({degrees.nodes(), degrees.edges(), graph.in_cache, degrees.max()});
  return graph;
}

/// What a track of the flow graph does to one subgraph.
Buffer<Edge> realized(const Subgraph& subgraph, const Method& method, RewiringStage& rewiring,
                      Context context, Choices& chosen) {
  RewiringStage::Result result;
  if (subgraph.in_cache && !subgraph.degrees->has_arcs()) {
    Bundle bundle = BundleStage(method).run(SingleSubgraph(subgraph), std::array<std::size_t, 1>{},
                                            subgraph.degrees->edges(), context);
    chosen += bundle.chosen;
    result = rewiring.run(rewiring.screened(std::move(bundle)));
  } else {
    const Realization realization(method);
    StartedGraph start = realization.begin(subgraph, context);
    chosen += start.chosen;
    result = rewiring.run(subgraph, realization.trades.run(subgraph, std::move(start), context),
                          context);
  }
  if (result.rewired.illegal > 0) fail("rewiring left {} illegal edges", result.rewired.illegal);
  return all_edges(std::move(result.edges));
}

Sample sample_of(Subgraphs subgraphs, const Probe& probe, Seed seed, Choices& chosen) {
  RewiringStage rewiring(probe.method(), probe.context);
  Sample sample;
  for (Subgraph& subgraph : subgraphs) {
    subgraph.seeds = Subgraph::Seeds::with_rewiring(seed.split(sample.size()));
    sample.push_back(realized(subgraph, probe.method(), rewiring, probe.context, chosen));
  }
  return sample;
}

Sample havel_hakimi_of(const Subgraphs& subgraphs) {
  Sample sample;
  for (const Subgraph& subgraph : subgraphs) {
    const DegreeSequence& degrees = *subgraph.degrees;
    EdgeStream edges = degrees.has_arcs() ? kleitman_wang(degrees) : havel_hakimi(degrees);
    sample.push_back((subgraph.ids ? relabelled(std::move(edges), subgraph.ids, degrees.kind())
                                   : std::move(edges))
                         .read_all());
  }
  return sample;
}

EdgeSet set_of(const Sample& sample) {
  EdgeSet set;
  for (const Buffer<Edge>& edges : sample) {
    for (const Edge edge : edges) set.insert(edge);
  }
  return set;
}

/// The reference: plain switches within each subgraph, which make no edge that its rule forbids or
/// that an earlier subgraph has. It shares no step with the randomisers.
class Switching {
 public:
  Switching(const Subgraphs& subgraphs, Sample start, Seed seed)
      : subgraphs_(subgraphs), sample_(std::move(start)), random_(seed) {}

  /// Runs for so many relaxation times, counted from when a subgraph is legal.
  const Sample& advance(double times) {
    present_.reset(present_.size());
    for (std::size_t i = 0; i < sample_.size(); ++i) {
      Buffer<Edge>& edges = sample_[i];
      for (const Edge edge : edges) present_.insert(edge);
      const auto is_taken = [&](Edge edge) { return present_.is_repeated(edge); };
      for (int rounds = 0; i > 0 && std::any_of(edges.begin(), edges.end(), is_taken); ++rounds) {
        if (rounds == 10'000) fail("switching cannot make subgraph {} legal", i);
        run(i, 1);
      }
      if (edges.size() >= 2) run(i, times * Relaxation(*subgraphs_[i].degrees).of_switching());
    }
    return sample_;
  }

 private:
  void run(std::size_t index, double rounds) {
    for (auto left = std::llround(rounds * static_cast<double>(sample_[index].size())); left > 0;
         --left)
      try_switch(sample_[index], subgraphs_[index]);
  }

  void try_switch(Buffer<Edge>& edges, const Subgraph& subgraph) {
    const EdgeRules* const rules = subgraph.rules.get();
    Edge& one = edges[random_.below(edges.size())];
    Edge& other = edges[random_.below(edges.size())];
    const Edge flipped = random_.coin() ? reversed(other) : other;
    const std::array made =
        subgraph.degrees->has_arcs()
            ? std::array{make_arc(first(one), second(other)), make_arc(first(other), second(one))}
            : std::array{make_edge(first(one), first(flipped)),
                         make_edge(second(one), second(flipped))};
    for (const Edge edge : made) {
      if (is_loop(edge) || present_.contains(edge)) return;
      if (rules != nullptr && rules->forbidden && rules->forbidden(edge)) return;
    }
    present_.erase(std::exchange(one, made[0]));
    present_.erase(std::exchange(other, made[1]));
    for (const Edge edge : made) present_.insert(edge);
  }

  const Subgraphs& subgraphs_;
  Sample sample_;
  EdgeSet present_;
  Random random_;
};

/// Counts the edges among the 4, 16, 64 and 256 largest hubs of each subgraph.
class HubMeter {
 public:
  static constexpr std::array<Node, 4> kHubs{4, 16, 64, 256};

  explicit HubMeter(const Subgraphs& subgraphs) {
    for (const Subgraph& subgraph : subgraphs) {
      std::vector<Node>& ranks = ranks_.emplace_back();
      for (Node rank = 0; rank < std::min(subgraph.degrees->nodes(), kHubs.back()); ++rank) {
        const Node id = subgraph.ids ? (*subgraph.ids)[rank] : rank;
        if (id >= ranks.size()) ranks.resize(id + 1, kNoNode);
        ranks[id] = rank;
      }
    }
  }

  std::array<Count, kHubs.size()> count(const Sample& sample) const {
    std::array<Count, kHubs.size()> counts{};
    for (std::size_t i = 0; i < sample.size(); ++i) {
      for (const Edge edge : sample[i]) {
        if (second(edge) >= ranks_[i].size()) continue;
        const Node rank = std::max(ranks_[i][first(edge)], ranks_[i][second(edge)]);
        for (std::size_t k = 0; k < kHubs.size(); ++k) counts[k] += rank < kHubs[k] ? 1 : 0;
      }
    }
    return counts;
  }

 private:
  /// For each subgraph, by id. Only the hubs have one.
  std::vector<std::vector<Node>> ranks_;
};

/// Prints Σ d(u) d(v), the triangles, the edges that a sample has in common with a fixed graph, and
/// those among hubs.
class Meter {
 public:
  Meter(const Subgraphs& subgraphs, const Sample& fixed, Context context)
      : fixed_(set_of(fixed)), hubs_(subgraphs), context_(context) {
    for (const Buffer<Edge>& edges : fixed) {
      for (const Edge edge : edges) {
        if (second(edge) >= degrees_.size()) degrees_.resize(second(edge) + 1, 0);
        ++degrees_[first(edge)];
        ++degrees_[second(edge)];
      }
    }
    fmt::print("sampler,nodes,edges,paired,rounds,products,triangles,kept,hubs{}\n",
               fmt::join(HubMeter::kHubs, ",hubs"));
  }

  void print(std::string_view sampler, const Sample& sample, const Choices& chosen) const {
    EdgeList list(context_);
    Count products = 0;
    Count kept = 0;
    for (const Buffer<Edge>& edges : sample) {
      list.append(edges);
      for (const Edge edge : edges) {
        products += Count{degrees_[first(edge)]} * degrees_[second(edge)];
        kept += fixed_.contains(edge) ? 1 : 0;
      }
    }
    fmt::print("{},{},{},{},{},{},{},{},{}\n", sampler, degrees_.size(), list.size(),
               static_cast<double>(chosen.from(Start::kConfigurationModel)) /
                   static_cast<double>(sample.size()),
               chosen.most_rounds, products,
               count_triangles(list.stream(), degrees_, context_).count, kept,
               fmt::join(hubs_.count(sample), ","));
  }

 private:
  EdgeSet fixed_;
  HubMeter hubs_;
  std::vector<Degree> degrees_;
  Context context_;
};

/// The same for arcs: Σ out(u) in(v), the arcs whose reverse is there, the pairs of heads that two
/// tails share, and the arcs in common.
class ArcMeter {
 public:
  ArcMeter(const Sample& fixed, Node nodes) : fixed_(set_of(fixed)), nodes_(nodes) {
    fmt::print("sampler,nodes,edges,paired,rounds,products,mutual,shared,kept\n");
  }

  void print(std::string_view sampler, const Sample& sample, const Choices& chosen) const {
    const Buffer<Edge>& arcs = sample.front();
    const EdgeSet present = set_of(sample);
    Lists heads(nodes_);
    Lists tails(nodes_);
    for (const Edge arc : arcs) {
      heads[first(arc)].push_back(second(arc));
      tails[second(arc)].push_back(first(arc));
    }
    Count products = 0;
    Count mutual = 0;
    Count kept = 0;
    for (const Edge arc : arcs) {
      products += heads[first(arc)].size() * tails[second(arc)].size();
      mutual += present.contains(reversed(arc)) ? 1 : 0;
      kept += fixed_.contains(arc) ? 1 : 0;
    }
    fmt::print("{},{},{},{},{},{},{},{},{}\n", sampler, nodes_, arcs.size(),
               chosen.from(Start::kConfigurationModel), chosen.most_rounds, products, mutual,
               shared_pairs(heads, tails), kept);
  }

 private:
  using Lists = std::vector<std::vector<Node>>;

  Count shared_pairs(const Lists& heads, const Lists& tails) const {
    std::vector<std::pair<Node, Count>> common(nodes_, {kNoNode, 0});
    Count pairs = 0;
    for (Node tail = 0; tail < nodes_; ++tail) {
      for (const Node head : heads[tail]) {
        for (const Node other : tails[head]) {
          if (common[other].first != tail) common[other] = {tail, 0};
          if (other < tail) pairs += common[other].second++;
        }
      }
    }
    return pairs;
  }

  EdgeSet fixed_;
  Node nodes_;
};

void compare(const Probe& probe, const Subgraphs& subgraphs, const Sample& fixed,
             const auto& meter) {
  const Count samples = probe.extra("samples");
  Sample last;
  for (Count i = 0; i < samples; ++i) {
    Choices chosen;
    last = sample_of(subgraphs, probe, probe.seed().split(Probe::kMeasured).split(i), chosen);
    meter.print("lfrgen", last, chosen);
  }
  // Havel-Hakimi's graph may break a layer's rules.
  Switching reference(subgraphs, probe.extras.contains("layer") ? last : fixed,
                      probe.seed().split(Probe::kReference));
  reference.advance(static_cast<double>(probe.extra("burn-in")));
  for (Count i = 0; i < samples; ++i)
    meter.print("switching", reference.advance(static_cast<double>(probe.extra("thinning"))), {});
}

}  // namespace

// Arcs get no shuffle within classes here, which would hide what the rounds have left of the start.
void probe_calibration(const Probe& probe) {
  const bool is_layer = probe.extras.contains("layer");
  const Subgraphs subgraphs =
      is_layer ? layer_of_benchmark(probe) : Subgraphs{graph_of_degrees(probe)};
  const Sample fixed = havel_hakimi_of(subgraphs);
  if (!has_arcs(kind_of(probe.arguments())))
    return compare(probe, subgraphs, fixed, Meter(subgraphs, fixed, probe.context));
  compare(probe, subgraphs, fixed, ArcMeter(fixed, subgraphs.front().degrees->nodes()));
}

}  // namespace lfrgen
