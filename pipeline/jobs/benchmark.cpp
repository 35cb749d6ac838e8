#include "pipeline/jobs/benchmark.hpp"

#include <nlohmann/json.hpp>

#include "core/support/parallel.hpp"
#include "lfr/communities/community_sizes.hpp"
#include "lfr/communities/feasibility.hpp"
#include "lfr/plain/community_graphs.hpp"
#include "lfr/plain/merge.hpp"
#include "pipeline/flow.hpp"
#include "pipeline/options/request.hpp"

namespace lfrgen {
namespace {

/// The branches of a benchmark's seed. Changing one changes every graph.
enum Branch : Count { kDegrees, kSizes, kAssignment, kCommunities, kGlobal, kMending };

/// Small benchmarks are the ones whose draws fail, and they are cheap to try again.
unsigned most_attempts(const LfrParameters& model, Count edges) {
  return static_cast<unsigned>(std::clamp<Count>(4'000'000 / (edges + 4 * model.seats()), 6, 40));
}

/// Failures that show only after the edges have been made cost far more.
constexpr unsigned kMostLateFailures = 6;

/// What the stages of one attempt hand to each other.
struct Draft {
  std::optional<NodeDegrees> degrees;
  CommunitySizes sizes;
  std::optional<Blueprint> blueprint;
  std::optional<Merge> merge;
  SubgraphReport communities;
  SubgraphReport global;
  Rewired mended;
};

Json realised_figures(Draft& draft, const LfrParameters& model) {
  const DegreeSequence& degrees = draft.degrees->sorted();
  const CommunitySizes& sizes = draft.blueprint->assignment.sizes();
  Json figures = figures_of(degrees);
  const auto external = static_cast<double>(draft.blueprint->quality.external_ends);
  figures["mixing"] = external / static_cast<double>(std::max<Count>(degrees.ends(), 1));
  figures["communities"] = sizes.size();
  figures["min_community"] = sizes.min();
  figures["max_community"] = sizes.max();
  figures["overlapping_nodes"] = model.overlapping_nodes;
  return figures;
}

Json adjustments_of(Draft& draft, const LfrParameters& model, unsigned attempt) {
  const Adjustments& made = draft.blueprint->assignment.adjustments();
  return {
      {"redraws", attempt},
      {"max_community_lowered_by", model.largest_community() - size_cap(model)},
      {"sizes_refitted", made.sizes_refitted ? 1 : 0},
      {"flipped_roundings", made.flipped_roundings},
      {"exchanged_members", made.exchanged_members},
      {"externalised_edge_ends", made.externalised_ends},
      {"havel_hakimi_fallbacks", draft.communities.start_fallbacks + draft.global.start_fallbacks},
      {"global_rewiring_switches", draft.global.rewired.switches},
      {"community_rewiring_switches", draft.communities.rewired.switches},
      {"edges_left_by_rewiring", draft.global.rewired.illegal + draft.communities.rewired.illegal},
      {"merge_switches", draft.mended.switches},
      {"nodes_off_target", draft.blueprint->quality.off_target}};
}

void warn_of(const Draft& draft, Session& session) {
  if (const Count fallbacks = draft.communities.start_fallbacks + draft.global.start_fallbacks) {
    session.warn(fmt::format(
        "{} subgraphs were too dense for the configuration model, and started from Havel-Hakimi",
        fallbacks));
  }
  if (const Count off = draft.blueprint->quality.off_target) {
    session.warn(fmt::format(
        "{} of {} nodes are more than one edge from their share of external edges. A larger "
        "--max-community or a smaller --max-degree gives them room",
        off, draft.degrees->nodes()));
  }
}

}  // namespace

Benchmark::Benchmark(const Settings& settings)
    : model_(lfr_model_of(settings)),
      method_(method_of(settings)),
      typical_(resolve(model_)),
      typical_external_(typical_external_degrees(typical_, model_.mixing)) {
  const auto chosen = [&](std::string_view name, std::optional<Node> value) {
    if (value && !settings.has(name)) defaults_ += fmt::format(" --{} {}", name, *value);
  };
  chosen("max-degree", model_.degrees.max);
  chosen("min-community", model_.min_community);
  chosen("max-community", model_.max_community);
}

Benchmark::Shares Benchmark::least_shares() const {
  return {Blueprint::memory_for(model_) + claimed_edges_memory(model_, typical_),
          community_graphs_memory(model_, typical_, method_),
          subgraph_memory(typical_external_, model_.nodes(), method_),
          Sorter::least_memory(typical_.edges())};
}

// The consumer runs last, with the shares of the two kinds of graph.
std::size_t Benchmark::least_memory(std::size_t consumer) const {
  const Shares least = least_shares();
  return least.nodes + least.merge + std::max(least.communities + least.global, consumer);
}

// Spare memory does most for the graphs that are traded in scratch space, since each of their edges
// is written twice a round; the merge writes an edge once.
Benchmark::Shares Benchmark::shares(std::size_t memory) const {
  Shares shares = least_shares();
  std::size_t spare = memory - std::min(memory, shares.total());
  const auto give = [&](std::size_t& share, Count wanted, Count percent) {
    const std::size_t given = std::min(wanted, spare / 100 * percent);
    share += given;
    spare -= given;
  };
  const Count in_largest = typical_.edges() / model_.nodes() * size_cap(model_);
  const Count percent = 100 * in_largest / (in_largest + typical_external_.edges() + 1);
  give(shares.communities, 3 * worker_count() * shares.communities + 64 * in_largest,
       10 + percent / 2);
  give(shares.global, 64 * typical_external_.edges() + 16 * kMiB, 70);
  give(shares.merge, spare, 80);
  shares.global += spare;
  return shares;
}

Count Benchmark::expected_scratch(std::size_t memory) const {
  const Shares split = shares(memory);
  const auto beyond = [](Count edges, Count bytes) {
    return sizeof(Edge) * edges - std::min(sizeof(Edge) * edges, bytes);
  };
  // The global graph's list is on disk until its edges have reached the merge.
  return beyond(typical_.edges(), split.merge / 2) +
         2 * beyond(typical_external_.edges(), split.global / 7);
}

std::size_t Benchmark::expected_memory(std::size_t memory) const {
  const Count in_ram = 10 * typical_.edges() + 20 * typical_external_.edges();
  return std::min(memory, least_shares().total() + in_ram);
}

Json Benchmark::manifest() const {
  Json manifest = new_manifest(kGenerate);
  describe(model_, manifest["options"]);
  describe(method_, seed_, kGenerate, manifest["options"]);
  Json& requested = manifest["requested"];
  const DegreeParameters& degrees = model_.degrees;
  requested = degrees.given ? figures_of(typical_)
                            : Json{{"nodes", model_.nodes()}, {"max_degree", degrees.largest()}};
  if (degrees.min) requested["min_degree"] = *degrees.min;
  if (degrees.average) requested["average_degree"] = *degrees.average;
  requested["mixing"] = model_.mixing.mu;
  requested["min_community"] = model_.smallest_community();
  requested["max_community"] = model_.largest_community();
  requested["overlapping_nodes"] = model_.overlapping_nodes;
  return manifest;
}

void Benchmark::make(Run& run, Consumer consumer, Json& manifest) const {
  const unsigned attempts = most_attempts(model_, typical_.edges());
  std::string first_reason;
  unsigned number = 0;
  for (unsigned late = 0; number < attempts && late < kMostLateFailures; ++number) {
    try {
      return attempt(run, number, consumer, manifest);
    } catch (const BadDraw& bad) {
      if (number == 0) first_reason = bad.reason;
      late += bad.late ? 1 : 0;
      run.forget_stages();
    }
  }
  refuse(
      "these parameters are too tight: none of {} draws could be repaired, and in the first {}. "
      "Lower --max-degree "
      "{}{}, or widen the community sizes (--min-community {}, --max-community {}), or change "
      "--mixing {}",
      number, first_reason, model_.degrees.largest(),
      model_.overlapping_nodes > 0 ? " or the overlap" : "", model_.smallest_community(),
      model_.largest_community(), model_.mixing.mu);
}

void Benchmark::attempt(Run& run, unsigned number, Consumer consumer, Json& manifest) const {
  const Seed seed = Seed(seed_).split(number);
  const Shares share = shares(run.resources().memory);
  const std::size_t freed = share.communities + share.global;
  Stage& degrees = run.add("degrees");
  Stage& sizes = run.add("community sizes");
  Stage& assignment = run.add("assignment");
  Stage& communities = run.add("community graphs");
  Stage& global = run.add("global graph");
  Stage& merge = run.add("merge");
  Stage& write = run.add("sort and write");
  Draft draft;
  const auto total_edges = [&] { return draft.degrees->sorted().edges(); };
  const auto external_edges = [&] { return draft.blueprint->external_degrees.edges(); };

  Flow flow;
  const Flow::Step has_degrees = flow.add({}, [&] {
    run.perform(degrees, 0, 0,
                [&] { draft.degrees.emplace(model_.degrees, seed.split(kDegrees)); });
  });
  const Flow::Step has_sizes = flow.add({}, [&] {
    run.perform(sizes, 0, 0, [&] { draft.sizes = draw_sizes(model_, number, seed.split(kSizes)); });
  });
  const Flow::Step assigned = flow.add({has_degrees, has_sizes}, [&] {
    run.perform(assignment, 0, 0, [&] {
      draft.blueprint.emplace(model_, *draft.degrees, draft.sizes, seed.split(kAssignment),
                              assignment.context(0).progress);
      draft.merge.emplace(draft.degrees->sorted(), merge.context(share.merge));
    });
  });
  const Flow::Step has_communities = flow.add({assigned}, [&] {
    const Count edges = total_edges() - external_edges();
    run.perform(communities, edges, 2 * edges * method_.rounds, [&] {
      draft.communities =
          make_community_graphs(*draft.blueprint, method_, seed.split(kCommunities),
                                draft.merge->pusher(), communities.context(share.communities));
      draft.blueprint->assignment.release_members();
      communities.close_scratch();
    });
  });
  const Flow::Step has_global = flow.add({assigned}, [&] {
    run.perform(global, external_edges(), 2 * external_edges() * method_.rounds, [&] {
      draft.global = make_subgraph(draft.blueprint->global_graph(), method_, seed.split(kGlobal),
                                   draft.merge->pusher(), global.context(share.global));
      global.close_scratch();
    });
  });
  const Flow::Step merged = flow.add({has_communities, has_global}, [&] {
    run.perform(merge, 0, 0, [&] {
      if (draft.communities.rewired.illegal + draft.global.rewired.illegal == 0) return;
      draft.mended = draft.merge->mend(*draft.blueprint, model_, *draft.degrees,
                                       seed.split(kMending), merge.context(freed));
    });
  });
  flow.add({merged}, [&] {
    EdgeStream edges = draft.merge->take();
    if (edges.size() != total_edges()) throw std::logic_error("the subgraphs lost edges");
    run.perform(write, total_edges(), total_edges(), [&] {
      consumer({model_.nodes(), std::move(edges), {}}, draft.blueprint->memberships,
               write.context(freed + sizeof(Member) * model_.seats()));
    });
  });
  flow.run(run.session());

  warn_of(draft, run.session());
  manifest["realised"] = realised_figures(draft, model_);
  manifest["adjustments"] = adjustments_of(draft, model_, number);
}

}  // namespace lfrgen
