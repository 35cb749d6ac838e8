#pragma once

#include "core/formats/community_layout.hpp"
#include "core/formats/reading/graph/graph_reader.hpp"
#include "core/formats/reading/node_tables/community_columns.hpp"

namespace lfrgen {

/// How a file of communities is read.
struct CommunityReading {
  /// Without it, the content tells. With it, nodes that have no line raise no doubt.
  std::optional<CommunityLayout> layout{};
  CommunityColumnHints columns{};
  /// The label that stands for no community, as Communities::dissolve takes it.
  std::string no_community{kUsualLabels};
  /// For a file that is read alone: whether its ids are names.
  Choice names = Choice::kAuto;
};

/// Reads rows of a node and its communities, lists of members, or each node's community in node
/// order. Nodes that only the file has come after the known ones.
Communities read_communities(const std::string& path, const CommunityReading& how,
                             const KnownNodes& known, Context context, Digest* digest = nullptr);
/// The same for the nodes of `graph`. Those that an edge list could not show are added to it.
Communities read_communities(const std::string& path, const CommunityReading& how, Graph& graph,
                             Context context, Digest* digest = nullptr);
/// The same for a file that alone says which nodes there are. `labels` gets their ids, and the
/// result is within the share of `context`.
Communities read_communities_alone(const std::string& path, const CommunityReading& how,
                                   NodeLabels& labels, Context context);

/// The number of nodes of such a file that has no graph, if their ids count from 0 or 1. Reading it
/// for so many nodes then tells whether they do.
Node count_listed_nodes(const std::string& path, const CommunityReading& how);

}  // namespace lfrgen
