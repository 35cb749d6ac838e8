#include "pipeline/commands/scoring/scoring.hpp"

#include "analysis/strengths.hpp"
#include "core/graph/connectivity/community_pieces.hpp"
#include "pipeline/commands/scoring/score_inputs.hpp"

namespace lfrgen {
namespace {

std::string_view fate_of(Unassigned convention) {
  constexpr std::array<std::string_view, 4> kFates{"count as singletons", "count as one community",
                                                   "are left out of both clusterings",
                                                   "stay in none"};
  return kFates.at(static_cast<std::size_t>(convention));
}

/// A graph that the user names is there for its figures.
ScorePicks picks_of(const Arguments& arguments) {
  const std::optional<ScorePicks>& given = arguments.get<ScoreChoice>().picks;
  ScorePicks picks = given.value_or(ScorePicks());
  if (!given || picks.all || (arguments.uses("graph") && !picks.modularity && !picks.disconnected))
    picks.modularity = picks.disconnected = true;
  return picks;
}

class Scorer {
 public:
  Scorer(const Job& job, Session& session, IfUndefined if_undefined)
      : arguments_(job.arguments),
        choice_(arguments_.get<ScoreChoice>()),
        picks_(picks_of(arguments_)),
        if_undefined_(if_undefined),
        run_(session, resources_of(arguments_)),
        inputs_(read_score_inputs(job, picks_.modularity || picks_.disconnected, run_)),
        found_(inputs_.found.value()) {}

  Figures run() {
    const std::optional<ScorePicks>& named = choice_.picks;
    if (!inputs_.graph && named && (named->modularity || named->disconnected))
      arguments_.reject(named, "needs the graph. Pass --graph, or a benchmark as the truth");
    Figures counts = count();
    const std::optional<Count> disconnected = count_disconnected();
    assign_rest();
    Figures of_graph = modularities();
    if (disconnected) of_graph.push_back({"disconnected_communities", *disconnected});
    inputs_.graph.reset();
    drop_rest();
    for (const ScoreInputs::Level& level : inputs_.levels) add_scores(level);
    for (const Figures* more : {&of_graph, &counts})
      figures_.insert(figures_.end(), more->begin(), more->end());
    return std::move(figures_);
  }

 private:
  void perform(std::string name, FunctionRef<std::size_t()> least,
               FunctionRef<void(Context)> body) {
    run_.resources().fit([&] { return inputs_.memory() + least(); });
    run_.perform(std::move(name), 0, 0, run_.resources().memory - inputs_.memory(), body);
  }

  /// As the clusterings are given.
  Figures count() {
    const Clustering& truth = inputs_.levels.front().truth;
    tell_of_unassigned(truth, "true community");
    tell_of_unassigned(found_, "found cluster");
    doubt_overlap(truth, found_, "truth");
    doubt_overlap(found_, truth, "found");
    Figures counts{{"nodes", truth.nodes()}};
    for (const auto& [prefix, level] : inputs_.levels)
      counts.push_back({prefix + "truth_communities", level.communities()});
    counts.push_back({"found_communities", found_.communities()});
    counts.push_back({"unassigned_nodes", found_.unassigned()});
    counts.push_back({"truth_unassigned_nodes", truth.unassigned()});
    return counts;
  }

  /// A header or a further column that is read as communities turns a partition into a cover.
  void doubt_overlap(const Clustering& own, const Clustering& other, std::string_view name) {
    if (own.overlapping() == 0 || other.overlapping() > 0 || !arguments_.uses(name)) return;
    if (&own == &found_ && own.overlapping() == own.nodes()) {
      run_.session().warn(
          "every node is in several found clusters. If a further column has something else, name "
          "the right ones with --community-columns");
    } else if (own.overlapping() == 1 && own.memberships().of(0).size() > 1) {
      run_.session().warn(
          fmt::format("only the first node of {} is in several communities. If the file starts "
                      "with numbers as headings, remove that line",
                      arguments_.settings().find(name)->text));
    }
  }

  void tell_of_unassigned(const Clustering& clustering, std::string_view community) {
    if (clustering.unassigned() == 0) return;
    const std::string text =
        fmt::format("{} of {} nodes are in no {}, and {}", clustering.unassigned(),
                    clustering.nodes(), community, fate_of(choice_.unassigned));
    if (arguments_.gives(choice_.unassigned)) return run_.session().note(text);
    run_.session().warn(text + ". --unassigned has other conventions");
  }

  std::vector<Clustering*> clusterings() {
    std::vector<Clustering*> all{&found_};
    for (ScoreInputs::Level& level : inputs_.levels) all.push_back(&level.truth);
    return all;
  }

  void assign_rest() {
    for (Clustering* each : clusterings()) {
      const bool apart = choice_.unassigned == Unassigned::kSingletons && each->unassigned() > 0;
      const Count sizes = apart ? each->sizes().size() + each->unassigned() : 0;
      run_.resources().fit_step([&] { return inputs_.memory() + sizeof(Node) * sizes; });
      each->assign_rest(choice_.unassigned);
    }
  }

  void drop_rest() {
    if (choice_.unassigned != Unassigned::kDrop) return;
    const Node nodes = found_.nodes();
    Clustering::drop_unassigned(clusterings());
    if (nodes > 0 && found_.nodes() == 0)
      arguments_.reject(choice_.unassigned, "leaves no node to score. Choose another convention");
  }

  std::optional<Count> count_disconnected() {
    if (!inputs_.graph || !picks_.disconnected) return std::nullopt;
    Count disconnected = 0;
    perform(
        "connectivity", [&] { return CommunityPieces::memory_for(found_.memberships()); },
        [&](Context /*context*/) {
          CommunityPieces pieces(found_.memberships());
          inputs_.graph->edges->visit([&](std::span<const Edge> edges) { pieces.see(edges); });
          disconnected = pieces.disconnection().communities;
        });
    return disconnected;
  }

  Figures modularities() {
    if (!inputs_.graph || !picks_.modularity) return {};
    Graph& graph = *inputs_.graph;
    const GraphShape shape = graph.sequence().shape();
    std::size_t most = 0;
    for (const Clustering* each : clusterings()) most = std::max(most, each->sizes().size());
    Figures figures;
    const auto least = [&] {
      return 2 * sizeof(double) * most + (graph.weights ? Strengths::memory_for(shape) : 0);
    };
    perform("modularity", least, [&](Context context) {
      std::optional<Strengths> strengths;
      if (graph.weights)
        strengths.emplace(WeightedEdges{*graph.edges, *graph.weights}, shape, context.progress);
      for (const auto& [prefix, level] : inputs_.levels)
        add_modularity(prefix + "truth_", level, strengths, context, figures);
      add_modularity("found_", found_, strengths, context, figures);
    });
    return figures;
  }

  void add_modularity(const std::string& prefix, const Clustering& clustering,
                      const std::optional<Strengths>& strengths, Context context,
                      Figures& figures) {
    Graph& graph = inputs_.graph.value();
    const Memberships& memberships = clustering.memberships();
    const auto count = static_cast<Community>(clustering.sizes().size());
    const auto add = [&](const char* name, std::optional<CommunityQuality> quality) {
      figures.push_back({prefix + name, quality ? quality->modularity : Figure::Value()});
    };
    add("modularity",
        community_quality(*graph.edges, graph.degrees, memberships, count, graph.in_degrees));
    if (!strengths) return;
    add("weighted_modularity", community_quality({*graph.edges, *graph.weights}, *strengths,
                                                 memberships, count, context.progress));
  }

  ScoreSet wanted_for(const Clustering& truth) const {
    const bool are_partitions = truth.is_partition() && found_.is_partition();
    if (!choice_.picks) return are_partitions ? kPartitionScores : kCoverScores;
    const ScoreSet defined = are_partitions ? kPartitionScores | kCoverScores : kCoverScores;
    const auto undefined = picks_.scores.without(defined).names();
    if (!undefined.empty() && if_undefined_ == IfUndefined::kRefuse) {
      const Clustering& cover = truth.is_partition() ? found_ : truth;
      arguments_.reject(
          choice_.picks,
          fmt::format("has {}, which is only for partitions, but {} nodes of the {} are in no "
                      "community or in several. Use {}",
                      undefined.front(), cover.unassigned() + cover.overlapping(),
                      truth.is_partition() ? "found clustering" : "truth",
                      listed(kCoverScores.names(), "or")));
    }
    return picks_.all ? defined : picks_.scores & defined;
  }

  void add_scores(const ScoreInputs::Level& level) {
    const ScoreSet wanted = wanted_for(level.truth);
    perform(
        "score", [&] { return memory_for_scores(level.truth, found_, wanted); },
        [&](Context context) {
          for (Figure& score : scores_of(level.truth, found_, wanted, context))
            figures_.push_back({level.prefix + score.name, score.value});
        });
  }

  const Arguments& arguments_;
  const ScoreChoice& choice_;
  ScorePicks picks_;
  IfUndefined if_undefined_;
  Run run_;
  ScoreInputs inputs_;
  Clustering& found_;
  Figures figures_;
};

}  // namespace

Figures score_figures(const Job& job, Session& session, IfUndefined if_undefined) {
  return Scorer(job, session, if_undefined).run();
}

}  // namespace lfrgen
