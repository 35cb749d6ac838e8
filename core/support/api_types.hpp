#pragma once

// The values that the public functions take and return. <lfrgen/lfrgen.hpp> includes this header.

#include <concepts>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "error.hpp"

#pragma GCC visibility push(default)

namespace lfrgen {

/// The long options of the command line, without their dashes: {{"nodes", 1000}, {"mixing", 0.3}}.
/// "config" names a config file or manifest, which the other options override, and "input" a graph.
class Options {
 public:
  struct Value {
    Value(std::string value) : text(std::move(value)) {}
    Value(const char* value) : text(value) {}
    Value(bool value) : text(value ? "true" : "false") {}
    Value(double value);
    template <std::integral Integer>
    Value(Integer value) : text(std::to_string(value)) {}
    /// In place of a file, for "community-sizes" and the lists of degrees. For "blocks", and the
    /// "communities" of `randomize`, it has a label for each node, in the order of their ids.
    Value(std::vector<std::uint32_t> values) : list(std::move(values)), is_list(true) {}

    std::string text;
    std::vector<std::uint32_t> list;
    bool is_list = false;
  };

  Options() = default;
  Options(std::initializer_list<std::pair<std::string, Value>> values) : values_(values) {}

  /// A later value replaces an earlier one, but each "scratch" adds a folder, and each "method"
  /// one.
  Options& set(std::string name, Value value) {
    values_.emplace_back(std::move(name), std::move(value));
    return *this;
  }
  const std::vector<std::pair<std::string, Value>>& values() const { return values_; }

 private:
  std::vector<std::pair<std::string, Value>> values_;
};

struct StageProgress {
  std::string name;
  /// The edges that the stage handles, or 0 if that is not known.
  std::uint64_t edges = 0;
  /// From 0 to 1, or negative if that is not known.
  double done = -1;
  double seconds = 0;
  bool finished = false;
};

enum class Severity { kNote, kWarning };

/// Each is optional, and is called on the thread that called the job. An exception from one stops
/// the job and is passed on.
struct Hooks {
  /// Called about ten times a second with the stages that have finished since, and those running.
  std::function<void(const std::vector<StageProgress>&)> progress;
  std::function<void(Severity, const std::string&)> message;
  /// Asked about ten times a second. After true, the job throws Cancelled and leaves no output.
  std::function<bool()> cancelled;
};

struct NodePair {
  std::uint64_t u;
  std::uint64_t v;
};

/// Takes a graph's edges in sorted order, one block at a time on one of the job's threads. A block
/// is valid during the call. An undirected edge has u < v. With the option "directed", an arc leads
/// from u to v, and with "bipartite" u is a row and v a column, here and in the pairs that a job
/// takes.
using EdgeCallback = std::function<void(std::span<const NodePair>)>;

/// Takes what an EdgeCallback cannot. Jobs refuse to hand weights to one of those.
struct Receiver {
  /// As an EdgeCallback, with a weight for each edge, or with none if the graph is unweighted.
  std::function<void(std::span<const NodePair> edges, std::span<const double> weights)> edges;
  /// Optional. Gets each node's macro community, before the edges of a hierarchical benchmark.
  std::function<void(std::span<const std::uint32_t>)> macro_communities{};
  /// Optional, for "like". Gets the id of each of the n real nodes, in order. With it, ids may be
  /// names, since all edges then have their nodes' places in that order. Under "scale" they always
  /// do, and node v stands for the real one at v mod n.
  std::function<void(std::string_view)> real_ids{};
  /// Optional, for "like". Gets the edges of the real graph once it is simple, between those
  /// places.
  EdgeCallback real_edges{};
};

/// Takes a column of the ground truth that has one group for each node, by the name of its file.
/// A node in no group has 2^32 - 1. The communities are no such column: they are in the Report.
using ColumnCallback =
    std::function<void(std::string_view name, std::span<const std::uint32_t> groups)>;

/// Inputs in memory, each in place of the file of an option. The nodes are 0 to `nodes` - 1.
struct Arrays {
  std::uint64_t nodes = 0;
  /// The graph of "like", or of `fit`.
  std::optional<std::span<const NodePair>> edges{};
  /// For "communities": a node and one of its communities, which count from 0, in each pair.
  std::optional<std::span<const NodePair>> memberships{};
  /// For "node-mixing".
  std::optional<std::span<const double>> node_mixing{};
};

/// A partition or a cover of the nodes 0 to n - 1, laid out as in a Report. Without `offsets`,
/// `communities` has one for each node, or 2^32 - 1 for none. Communities count from 0, and stay
/// below the number of nodes and memberships together.
struct NodeCommunities {
  std::span<const std::uint32_t> communities;
  std::span<const std::uint64_t> offsets{};
};

/// What `score_from` compares. All have the same nodes.
struct Clusterings {
  NodeCommunities truth;
  /// Unless the option "found" names a file.
  NodeCommunities found{};
  /// The truth's coarser levels, each with the start of the keys of its scores.
  std::vector<std::pair<std::string, NodeCommunities>> levels{};
  /// The graph, for its modularities and the disconnected clusters.
  std::optional<std::span<const NodePair>> edges{};
  /// One for each edge, under the option "weights".
  std::span<const double> weights{};
};

/// A graph in memory whose statistics are to be tested. Its ids may have gaps.
struct GraphArrays {
  std::span<const NodePair> edges;
  /// One for each edge, under the option "weights".
  std::span<const double> weights{};
  /// Ids that are nodes even if they have no edge, which some statistics depend on. In a bipartite
  /// graph `nodes` are rows.
  std::span<const std::uint64_t> nodes{};
  std::span<const std::uint64_t> columns{};
  /// For "communities": an id and one of its communities, which count from 0, in each pair.
  std::optional<std::span<const NodePair>> memberships{};
};

struct Report {
  /// JSON: the resolved options, requested beside realised figures, adjustments, time and I/O.
  std::string manifest;
  /// From `generate` with a callback: node v is in the communities at the indices from
  /// `membership_offsets[v]` up to `membership_offsets[v + 1]`. These are outside the budget. The
  /// ids of a replica count in increasing order.
  std::vector<std::uint64_t> membership_offsets;
  std::vector<std::uint32_t> communities;
};

std::string_view version();

}  // namespace lfrgen

#pragma GCC visibility pop
