#pragma once

#include "core/formats/reading/node_tables/community_file.hpp"
#include "core/options/arguments.hpp"

// The options that name a user's graph and communities, and say how to read them.

namespace lfrgen {

struct GraphInput {
  std::optional<Input> graph;
};

/// At most one is set.
struct KindChoice {
  bool directed = false;
  bool bipartite = false;

  /// Refuses both.
  void check(std::string_view further_fix = "") const;
  GraphKind kind() const {
    if (directed) return GraphKind::kDirected;
    return bipartite ? GraphKind::kBipartite : GraphKind::kUndirected;
  }
};

/// What becomes of an input's weights.
struct WeightInput {
  enum class Use { kDrop, kKeep, kShuffle, kStrengths, kAnneal };

  std::optional<Use> use;

  bool keeps() const { return use.value_or(Use::kDrop) != Use::kDrop; }
};

struct CommunityInput {
  /// A file, or an attribute of the graph's nodes.
  std::optional<Input> source;
  std::optional<CommunityLayout> layout;
  ColumnNames columns;
  /// Set once there is a source.
  std::optional<std::string> no_community;
  /// What messages call the options for `columns` and `layout`.
  CommunityColumnHints hints{};
};

/// GraphInput.
extern const OptionGroup kGraphOptions;
/// ReadOptions.
extern const OptionGroup kParsingOptions;
/// KindChoice.
extern const OptionGroup kDirectedOptions;
extern const OptionGroup kBipartiteOptions;
/// WeightInput, for a command that takes the weights as they are.
extern const OptionGroup kKeptWeightOptions;
/// CommunityInput, for those of the input graph.
extern const OptionGroup kCommunityInputOptions;
extern const OptionGroup kCommunityLayoutOptions;

/// The names of the layouts of a community file.
std::vector<std::pair<std::string_view, std::optional<CommunityLayout>>> community_layouts();

/// The kind of the job's graph.
GraphKind kind_of(const Arguments& arguments);
/// The problem of an option that only an undirected graph can have.
std::string not_for(GraphKind kind);
/// The problem of a graph from standard input beside another input from there.
inline constexpr std::string_view kOneStandardInput =
    "and another input cannot both be standard input. Name a file for one";
/// How the job's graph is read, by all these options together.
ReadOptions reading_of(const Arguments& arguments);
/// The same for its communities.
CommunityReading community_reading_of(const Arguments& arguments);
CommunityReading community_reading_of(const CommunityInput& input);
/// Whether it is named like a graph's file, whose nodes may have communities.
bool is_graph_with_attributes(const std::string& path);
/// The attribute of the nodes that the value of an option for communities stands for, beside this
/// file of a graph. Nothing if it names a file of communities.
std::optional<std::string> community_attribute(const std::string& name, const std::string& graph);
/// Parses the value of an option that names the two ends of edges, and perhaps their weight.
ColumnNames edge_columns_in(const Setting& setting);
/// The same for a column of nodes and one or more of communities.
ColumnNames community_columns_in(const Setting& setting);

}  // namespace lfrgen
