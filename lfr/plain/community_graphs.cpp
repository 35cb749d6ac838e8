#include "lfr/plain/community_graphs.hpp"

#include <mutex>

#include "core/graph/edge_set.hpp"
#include "core/support/parallel.hpp"
#include "lfr/communities/community_sizes.hpp"
#include "lfr/communities/moves.hpp"
#include "randomization/realization.hpp"

namespace lfrgen {
namespace {

// Which way a community goes never depends on the budget, so neither does the result.
constexpr Count kSmallEdges = kMostEdgesInCache;
constexpr Node kSmallNodes = kMostNodesInCache;
/// Tiny communities share a task until they have this many members.
constexpr Node kTaskMembers = 256;

/// A community's degrees, and the node that has each rank.
struct Ranking {
  DegreeSequence degrees;
  Buffer<Node> ids;

  void assign(std::span<Member> members) {
    std::sort(members.begin(), members.end(), [](Member a, Member b) {
      return make_arc(a.internal, a.node) > make_arc(b.internal, b.node);
    });
    degrees = DegreeSequence(Moves::profile_of(members));
    ids.clear();
    for (const Member member : members) ids.push_back(member.node);
  }
};

Count edges_of(std::span<const Member> members) {
  Count ends = 0;
  for (const Member member : members) ends += member.internal;
  return ends / 2;
}

class CommunityGraphs {
 public:
  CommunityGraphs(Blueprint& blueprint, const Method& method, Seed seed, EdgeVisitor out,
                  Context context)
      : assignment_(blueprint.assignment),
        memberships_(blueprint.memberships),
        method_(method),
        seed_(seed),
        out_(out),
        context_(context),
        overlap_(assignment_.seats() > memberships_.nodes()) {}

  SubgraphReport run() {
    std::size_t task_memory = 1;
    for (Community c = 0; c < assignment_.communities(); ++c) {
      const std::span<const Member> members = assignment_.members(c);
      if (is_small(c)) {
        task_memory =
            std::max(task_memory, SmallRealizer::memory_for(static_cast<Node>(members.size()),
                                                            edges_of(members), method_));
      } else {
        make_large(c);
      }
    }
    std::vector<Task> tasks(
        std::clamp<std::size_t>(context_.memory / task_memory, 1, 3 * worker_count()));
    ordered_pipeline(
        tasks.size(), [&](std::size_t token) { return cut_task(tasks[token]); },
        [&](std::size_t token) { make_small(tasks[token]); },
        [&](std::size_t token) { settle(tasks[token]); });
    return report_;
  }

 private:
  /// A graph with edges that another community might have too. It waits for its turn.
  struct Contested {
    Community community;
    Buffer<Edge> edges;
    Buffer<Edge> risky;
  };

  struct Task {
    Community begin = 0;
    Community end = 0;
    Ranking ranking;
    SmallRealizer realizer;
    Buffer<Edge> edges;
    std::vector<Contested> contested;
    Count start_fallbacks = 0;
  };

  bool is_small(Community c) {
    const Count size = assignment_.sizes()[c];
    return size * size <= 2 * kSmallEdges ||
           (size <= kSmallNodes && edges_of(assignment_.members(c)) <= kSmallEdges);
  }

  /// The edges that two communities could both make.
  Buffer<Edge> risky_among(std::span<const Edge> edges) const {
    Buffer<Edge> risky;
    if (!overlap_) return risky;
    std::copy_if(edges.begin(), edges.end(), std::back_inserter(risky),
                 [&](Edge edge) { return memberships_.shared(first(edge), second(edge)) > 1; });
    return risky;
  }

  void claim(std::span<const Edge> risky) {
    for (const Edge edge : risky) {
      if (!claimed_.contains(edge)) claimed_.insert(edge);
    }
  }

  ForbiddenRule is_claimed() const {
    if (!overlap_) return {};
    return [this](Edge edge) { return claimed_.contains(edge); };
  }

  void make_large(Community c) {
    Ranking ranking;
    ranking.assign(assignment_.members(c));
    std::mutex mutex;
    const auto send = [&](std::span<const Edge> edges) {
      out_(edges);
      if (!overlap_) return;
      const Buffer<Edge> risky = risky_among(edges);
      const std::scoped_lock lock(mutex);
      claim(risky);
    };
    report_ +=
        make_subgraph({ranking.degrees, ranking.ids, memberships_.nodes(), is_claimed()}, method_,
                      seed_.split(c), send, context_.without(sizeof(Node) * ranking.ids.size()));
  }

  bool cut_task(Task& task) {
    task.begin = task.end = next_;
    while (task.end < assignment_.communities() &&
           assignment_.first_seat(task.end) - assignment_.first_seat(task.begin) < kTaskMembers) {
      ++task.end;
    }
    next_ = task.end;
    return task.end > task.begin;
  }

  void make_small(Task& task) {
    for (Community c = task.begin; c < task.end; ++c) {
      if (!is_small(c)) continue;
      task.ranking.assign(assignment_.members(c));
      const Start start = task.realizer.realize(task.ranking.degrees, method_,
                                                seed_.split(c).split(0), task.edges, context_);
      task.start_fallbacks += start == method_.start ? 0 : 1;
      const Buffer<Node>& ids = task.ranking.ids;
      for (Edge& edge : task.edges) edge = make_edge(ids[first(edge)], ids[second(edge)]);
      if (Buffer<Edge> risky = risky_among(task.edges); !risky.empty()) {
        task.contested.push_back({c, std::exchange(task.edges, {}), std::move(risky)});
      } else {
        out_(task.edges);
      }
    }
  }

  void settle(Task& task) {
    report_.start_fallbacks += std::exchange(task.start_fallbacks, 0);
    for (Contested& graph : task.contested) {
      if (std::any_of(graph.risky.begin(), graph.risky.end(), is_claimed())) {
        report_.rewired +=
            rewire_in_memory(graph.edges, is_claimed(), seed_.split(graph.community).split(1));
        graph.risky = risky_among(graph.edges);
      }
      claim(graph.risky);
      out_(graph.edges);
    }
    task.contested.clear();
  }

  Assignment& assignment_;
  const Memberships& memberships_;
  const Method& method_;
  Seed seed_;
  EdgeVisitor out_;
  Context context_;
  bool overlap_;
  Community next_ = 0;
  /// The risky edges of the communities that are done.
  EdgeSet claimed_;
  SubgraphReport report_;
};

/// The degrees of the largest community, if its members are like all nodes and one is the largest
/// hub.
DegreeSequence largest_community(const LfrParameters& model, const DegreeSequence& degrees) {
  const Node size = size_cap(model);
  ValueTable counts(size);
  Count carry = degrees.nodes() - 1;
  for (const ValueGroup group : degrees.groups()) {
    // Hubs can only go to the largest communities, so these get more than their share of edges.
    const Count internal = group.value - model.mixing.rounded(group.value).low;
    carry += Count{group.count} * size;
    counts[static_cast<Degree>(std::min<Count>(size - 1, internal + internal / 2))] +=
        static_cast<Node>(carry / degrees.nodes());
    carry %= degrees.nodes();
  }
  return DegreeSequence(counts.groups());
}

/// The expected number of risky edges: both ends overlap, and meet in a second community.
Count risky_edges(const LfrParameters& model, const DegreeSequence& degrees) {
  const double overlapping = static_cast<double>(model.overlapping_nodes) / model.nodes();
  const double others = model.memberships - 1;
  const double meet = others * others * size_cap(model) / static_cast<double>(model.seats());
  return static_cast<Count>(static_cast<double>(degrees.edges()) * (1 - model.mixing.mu) *
                            std::min(1.0, 2 * overlapping * overlapping) * std::min(1.0, meet));
}

}  // namespace

SubgraphReport make_community_graphs(Blueprint& blueprint, const Method& method, Seed seed,
                                     EdgeVisitor out, Context context) {
  return CommunityGraphs(blueprint, method, seed, out, context).run();
}

std::size_t claimed_edges_memory(const LfrParameters& model, const DegreeSequence& degrees) {
  return EdgeSet::memory_for(risky_edges(model, degrees)) * 3 / 2;
}

std::size_t community_graphs_memory(const LfrParameters& model, const DegreeSequence& degrees,
                                    const Method& method) {
  const DegreeSequence largest = largest_community(model, degrees);
  const std::size_t small = SmallRealizer::memory_for(
      std::min(largest.nodes(), kSmallNodes), std::min(largest.edges(), kSmallEdges), method);
  if (largest.nodes() <= kSmallNodes && largest.edges() <= kSmallEdges) return small;
  return std::max(small,
                  sizeof(Node) * largest.nodes() + subgraph_memory(largest, model.nodes(), method));
}

}  // namespace lfrgen
