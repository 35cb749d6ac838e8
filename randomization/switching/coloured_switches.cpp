#include "randomization/switching/coloured_switches.hpp"

#include <numeric>

#include "core/graph/edge_set.hpp"
#include "core/support/vector_sort.hpp"
#include "randomization/rewiring/tile.hpp"

namespace lfrgen {
namespace {

/// The branches of the chain's seed.
enum Branch : Count { kSwitches, kIds };

/// The degrees of some edges, node by node.
struct Degrees {
  explicit Degrees(const GraphShape& its_shape)
      : shape(its_shape), out(shape.nodes, 0), in(has_arcs(shape.kind) ? shape.nodes : 0, 0) {}

  void add(std::span<const Edge> edges) { add_to_degrees(edges, out, in.empty() ? out : in); }
  /// For arcs.
  Word both_of(Node node) const { return make_word(out[node], in[node]); }
  DegreeSequence sequence() const {
    if (in.empty()) return DegreeSequence::of(out);
    return sequence_of(out, in, shape.rows > 0 ? std::optional(shape.rows) : std::nullopt);
  }

  GraphShape shape;
  Buffer<Degree> out;
  Buffer<Degree> in;
};

/// The pairs of nodes that some graph with the degrees might join.
class Pairs {
 public:
  Pairs(const ColouredEdges& graph, const GraphShape& shape) : has_arcs_(has_arcs(shape.kind)) {
    Degrees degrees(shape);
    for (const Buffer<Edge>& edges : graph) degrees.add(edges);
    Count loops = 0;
    for (Node node = 0; node < shape.nodes; ++node) {
      const bool is_tail = degrees.out[node] > 0;
      const bool is_head = has_arcs_ ? degrees.in[node] > 0 : is_tail;
      if (is_tail) tails_.push_back(node);
      if (is_head) heads_.push_back(node);
      loops += is_tail && is_head ? 1 : 0;
    }
    size_ = (tails_.size() * heads_.size() - loops) / (has_arcs_ ? 1 : 2);
  }

  Count size() const { return size_; }

  /// Appends those that are in none of the sets, in order.
  void list_others(std::span<const EdgeSet> sets, Buffer<Edge>& out) const {
    for (const Node tail : tails_) {
      for (const Node head : heads_) {
        const Edge pair = make_arc(tail, head);
        const auto has_pair = [&](const EdgeSet& set) { return set.contains(pair); };
        if ((has_arcs_ ? tail != head : tail < head) &&
            std::none_of(sets.begin(), sets.end(), has_pair))
          out.push_back(pair);
      }
    }
  }

 private:
  bool has_arcs_;
  Buffer<Node> tails_;
  Buffer<Node> heads_;
  Count size_ = 0;
};

/// Permutes the ids of a directed graph uniformly among the nodes that have the same degrees in
/// every colour. That keeps the uniform distribution, and turns round triangles that no switch can.
void shuffle_alike_nodes(ColouredEdges& graph, const GraphShape& shape, Seed seed) {
  std::vector<Degrees> colours(graph.size(), Degrees(shape));
  for (std::size_t colour = 0; colour < graph.size(); ++colour) colours[colour].add(graph[colour]);
  const auto is_before = [&](Node a, Node b) {
    for (const Degrees& own : colours) {
      if (const Word one = own.both_of(a), other = own.both_of(b); one != other) return one < other;
    }
    return false;
  };
  Buffer<Node> from(shape.nodes);
  std::iota(from.begin(), from.end(), 0);
  Buffer<Node> to = from;
  Random random(seed);
  shuffle(std::span(to), random);
  for (Buffer<Node>* order : {&from, &to})
    std::stable_sort(order->begin(), order->end(), is_before);
  Buffer<Node> ids(shape.nodes);
  for (Node i = 0; i < shape.nodes; ++i) ids[from[i]] = to[i];
  for (Buffer<Edge>& edges : graph) relabel(edges, ids, shape.kind);
}

/// Takes the edges out of their list.
EdgeSet set_of(Buffer<Edge>& edges) {
  EdgeSet set(edges.size());
  for (const Edge edge : edges) set.insert(edge);
  release(edges);
  return set;
}

/// A pair that is in none of the `sets` has the *background* colour.
class Switcher {
 public:
  Switcher(std::span<EdgeSet> sets, GraphKind kind, Seed seed)
      : sets_(sets), tile_(whole_tile(kind)), random_(seed) {}

  /// Tries a switch for each listed pair. Each is as likely as its reverse, since the sets keep
  /// their sizes.
  void run_round(const Progress& progress) {
    for (EdgeSet& set : sets_) {
      for (Count i = 0; i < set.size(); ++i) {
        progress.check_at(i);
        try_switch(set);
      }
    }
  }

  Count switches() const { return switches_; }

 private:
  EdgeSet* colour_of(Edge pair) {
    for (EdgeSet& set : sets_) {
      if (set.contains(pair)) return &set;
    }
    return nullptr;
  }

  void try_switch(EdgeSet& own) {
    const Edge a = own.draw(random_);
    const Edge b = own.draw(random_);
    const Switched old(a, b);
    const Switched next = switched_in(tile_, a, b, tile_ == Tile::kInduced && random_.coin());
    if (is_loop(next.one) || is_loop(next.other)) return;
    EdgeSet* const other = colour_of(next.one);
    if (other == &own || other != colour_of(next.other)) return;
    ++switches_;
    replace(own, old, next);
    if (other != nullptr) replace(*other, next, old);
  }

  static void replace(EdgeSet& set, Switched old, Switched next) {
    for (const Edge edge : {old.one, old.other}) set.erase(edge);
    for (const Edge edge : {next.one, next.other}) set.insert(edge);
  }

  std::span<EdgeSet> sets_;
  Tile tile_;
  Random random_;
  Count switches_ = 0;
};

/// The rounds that edge switching would need for the slowest of the k listed colours, times k². A
/// switch needs two further pairs of one colour, which has a chance of about 1/k or more. The
/// second factor k is a margin for uneven graphs.
Rounds rounds_for(std::span<const Buffer<Edge>> listed, const GraphShape& shape, Method method) {
  if (method.rounds) return {*method.rounds};
  method.algorithm = &kImEs;
  Rounds most;
  std::uint32_t others = 0;
  for (const Buffer<Edge>& edges : listed) {
    if (edges.empty()) continue;
    ++others;
    Degrees degrees(shape);
    degrees.add(edges);
    const Rounds own = method.rounds_for(degrees.sequence(), false);
    most = {std::max(most.count, own.count), std::max(most.wanted, own.wanted)};
  }
  return {most.count * others * others, most.wanted * others * others};
}

/// Makes the commonest colour the background, since switches among its pairs would mostly fail.
/// Returns its index, and lists the pairs that are no edge in its place. Nothing if those are the
/// commonest.
std::optional<std::size_t> hide_commonest(ColouredEdges& graph, const Pairs& pairs, Count edges) {
  const auto commonest = std::max_element(
      graph.begin(), graph.end(), [](const auto& a, const auto& b) { return a.size() < b.size(); });
  if (commonest->size() <= pairs.size() - edges) return std::nullopt;
  EdgeSet all(edges);
  for (const Buffer<Edge>& list : graph) {
    for (const Edge edge : list) all.insert(edge);
  }
  commonest->clear();
  pairs.list_others({&all, 1}, *commonest);
  return commonest - graph.begin();
}

}  // namespace

ColourMixing switch_colours(ColouredEdges& graph, const GraphShape& shape, const Method& method,
                            Seed seed, const Progress& progress) {
  if (shape.kind == GraphKind::kDirected && method.rounds != 0U)
    shuffle_alike_nodes(graph, shape, seed.split(kIds));
  const Pairs pairs(graph, shape);
  const std::optional<std::size_t> hidden = hide_commonest(graph, pairs, shape.edges);
  const Rounds rounds = rounds_for(graph, shape, method);
  std::vector<EdgeSet> sets;
  for (Buffer<Edge>& edges : graph) sets.push_back(set_of(edges));
  Switcher switcher(sets, shape.kind, seed.split(kSwitches));
  for (std::uint32_t round = 0; round < rounds.count; ++round) switcher.run_round(progress);
  if (hidden) pairs.list_others(sets, graph[*hidden]);
  for (std::size_t colour = 0; colour < graph.size(); ++colour) {
    if (colour == hidden) continue;
    graph[colour] = sets[colour].take_all();
    graph[colour].shrink_to_fit();
    vector_sort(graph[colour]);
  }
  return {rounds, switcher.switches()};
}

// A set has up to four slots for an edge.
std::size_t memory_for_colours(const GraphShape& shape) {
  return 5 * sizeof(Edge) * shape.edges + 48 * Count{shape.nodes} + kKiB;
}

}  // namespace lfrgen
