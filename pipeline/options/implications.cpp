#include "pipeline/options/implications.hpp"

#include <filesystem>

#include "pipeline/options/settings.hpp"

namespace lfrgen {
namespace {

void reject_below_two(const Request& request, const Node& field) {
  if (field < 2)
    request.reject(field, fmt::format("is not a whole number from 2 to {}", kMaxNodes));
}

/// Two lists say the kind by themselves.
void complete_kind(Request& request) {
  const auto imply = [&](bool& flag, const ListsOfEnds& lists, std::string_view problem) {
    if (!lists.of_tails && !lists.of_heads) return;
    if (request.gives(flag) && !flag) request.reject(flag, problem);
    flag = true;
  };
  imply(request.directed, request.arc_degrees, "contradicts --out-degrees and --in-degrees");
  imply(request.bipartite, request.sums, "contradicts --row-sums and --column-sums");
  if (request.directed && request.bipartite) {
    refuse("--directed and --bipartite contradict each other. Give one of them{}",
           request.command == kRealize ? ", and its two lists of degrees" : "");
  }
  request.reading.kind = request.kind();
}

void refuse_what_needs_edges(const Request& request) {
  const std::string problem =
      fmt::format("is not for {} graphs. Leave it out", name_of(request.kind()));
  if (!request.method.revision.chooses_method()) request.reject(request.method.revision, problem);
  if (request.triangles) request.reject(request.triangles, problem);
  if (request.communities && request.bipartite) request.reject(request.communities, problem);
}

void take_listed_nodes(Request& request, Node listed, std::string_view lists) {
  Node& nodes = request.lfr.degrees.nodes;
  if (request.gives(nodes) && nodes != listed)
    request.reject(nodes, fmt::format("contradicts {} {} values. Leave it out", lists, listed));
  nodes = listed;
}

void complete_lists_of_ends(Request& request) {
  const ListsOfEnds& lists = request.lists_of_ends();
  const std::string_view purpose = request.bipartite
                                       ? "a bipartite graph needs --row-sums and --column-sums"
                                       : "a directed graph needs --out-degrees and --in-degrees";
  const Count tails = request.required(lists.of_tails, purpose)->values.size();
  const Count heads = request.required(lists.of_heads, purpose)->values.size();
  if (request.directed && tails != heads) {
    refuse("--out-degrees has {} values and --in-degrees {}, but each needs one for every node",
           tails, heads);
  }
  const Count nodes = request.directed ? tails : tails + heads;
  if (nodes > kMaxNodes) refuse("the lists have {} nodes, and the limit is {}", nodes, kMaxNodes);
  take_listed_nodes(request, static_cast<Node>(nodes), "the lists, which have");
}

void complete_degrees(Request& request) {
  DegreeParameters& degrees = request.lfr.degrees;
  if (request.is_replica()) return;
  if (has_arcs(request.kind()) && request.command == kRealize)
    return complete_lists_of_ends(request);
  if (degrees.given)
    return take_listed_nodes(request, degrees.given->sorted.size(), "--degrees, which has");
  const bool lists_nodes = request.communities || request.node_mixing;
  if (!lists_nodes) request.required(degrees.nodes, "give the number of nodes, or --degrees FILE");
  if (request.gives(degrees.nodes)) reject_below_two(request, degrees.nodes);
  if (!degrees.min) request.required(degrees.average, "give it or --min-degree, or --degrees FILE");
}

void complete_communities(Request& request) {
  LfrParameters& lfr = request.lfr;
  if (lfr.overlapping_nodes > 0) reject_below_two(request, lfr.memberships);
  lfr.memberships = std::max(lfr.memberships, 2U);
  if (request.node_mixing) lfr.degrees.names.mixing = "--node-mixing averaging";
  if (request.node_mixing || request.is_replica()) return;
  if (lfr.weight_mixing && !request.gives(lfr.mixing.mu)) {
    lfr.mixing.mu = *lfr.weight_mixing;
    return;
  }
  request.required(lfr.mixing.mu, "give the share of edges between communities, from 0 to 1");
}

std::string randomizers_with(Randomizer::Steps steps) {
  std::vector<std::string_view> names;
  for (const Randomizer* randomizer : kRandomizers) {
    if (randomizer->steps == steps) names.push_back(randomizer->name);
  }
  return listed(names, "and");
}

void check_trades(const Request& request) {
  using enum Randomizer::Steps;
  const Method& method = request.method;
  if (!request.gives(method.trades) || method.algorithm->supports(method.trades)) return;
  request.reject(
      method.trades,
      fmt::format("does not go with --algorithm {}. {} support balanced and global; {} support "
                  "balanced, global and uniform; {} switch edges and take no --trades",
                  method.algorithm->name, randomizers_with(kRoundsOfTrades),
                  randomizers_with(kAnyTrades), randomizers_with(kSwitches)));
}

constexpr std::string_view kNeedsRevision =
    "does not exist in revision 1. Use --revision 2, which gives other graphs";

/// Refuses what has no meaning without a real graph, or beside one.
void check_replica(const Request& request) {
  const auto forbid = [&](const auto& field, std::string_view problem) {
    if (request.gives(field)) request.reject(field, problem);
  };
  if (!request.is_replica()) {
    constexpr std::string_view kNeedsGraph = "needs --like. Add that, or leave it out";
    forbid(request.scale, kNeedsGraph);
    forbid(request.reading.format, kNeedsGraph);
    forbid(request.reading.header, kNeedsGraph);
    forbid(request.reading.names, kNeedsGraph);
    forbid(request.reading.strict, kNeedsGraph);
    if (!request.communities)
      forbid(request.input_community_format, "needs --communities. Add that, or leave it out");
    return;
  }
  request.required(request.communities, "name the communities of the graph in --like");
  forbid(request.lfr.degrees.nodes, "does not go with --like. For more nodes, use --scale");
  forbid(request.lfr.out_degrees, "does not go with --like, which keeps them. Leave it out");
  if (request.keeps_split() && request.lfr.mixing.rule != MixingRule::kMean)
    request.reject(request.lfr.mixing.rule, "needs --mixing. Add that, or leave it out");
}

/// Refuses an option without the one that selects its variant, and variants that do not combine.
void complete_variants(Request& request) {
  LfrParameters& lfr = request.lfr;
  const ParameterNames& names = lfr.names();
  const auto needs = [&](const auto& field, bool selected, std::string_view other) {
    if (field && !selected)
      request.reject(field, fmt::format("needs {}. Add that, or leave it out", other));
  };
  needs(lfr.out_degrees, request.directed, "--directed");
  needs(lfr.strength_exponent, lfr.weight_mixing.has_value(), names.weight_mixing);
  needs(lfr.min_macro_community, lfr.macro_mixing.has_value(), names.macro_mixing);
  needs(lfr.max_macro_community, lfr.macro_mixing.has_value(), names.macro_mixing);
  needs(request.macro_communities, request.communities.has_value(), "--communities");
  const auto excludes = [&](const auto& field, bool selected, std::string_view other) {
    if (field && selected)
      request.reject(field, fmt::format("does not go with {}. Leave one of them out", other));
  };
  excludes(lfr.macro_mixing, request.directed, "--directed");
  excludes(lfr.clustering, request.directed, "--directed");
  excludes(lfr.macro_mixing, lfr.given_sizes != nullptr, "--community-sizes");
  excludes(lfr.macro_mixing, request.communities.has_value(), "--communities");
  excludes(lfr.macro_mixing, request.node_mixing.has_value(), "--node-mixing");
  excludes(lfr.clustering, request.scale > 1U, "--scale");
  excludes(lfr.weight_mixing, request.scale > 1U, "--scale");
  if (request.directed && request.command == kGenerate && !request.is_replica()) {
    lfr.degrees.are_in_degrees = true;
    lfr.out_degrees = lfr.out_degrees.value_or(OutDegreeRule::kEven);
  }
  if (lfr.weight_mixing) lfr.strength_exponent = lfr.strength_exponent.value_or(1.5);
  request.reading.keeps_weights = request.weights.value_or(WeightUse::kDrop) != WeightUse::kDrop;
}

void refuse_newer_variants(const Request& request) {
  const LfrParameters& lfr = request.lfr;
  for (const auto* field : {&lfr.weight_mixing, &lfr.macro_mixing, &lfr.clustering}) {
    if (*field) request.reject(*field, kNeedsRevision);
  }
  if (lfr.is_directed()) request.reject(request.directed, kNeedsRevision);
  for (const auto* field : {&request.input, &request.communities, &request.node_mixing}) {
    if (*field && request.command == kGenerate) request.reject(*field, kNeedsRevision);
  }
  if (request.reading.keeps_weights) request.reject(request.weights, kNeedsRevision);
}

void complete_rounds(Request& request) {
  Method& method = request.method;
  const bool chooses = method.revision.chooses_method();
  if (request.gives(request.rounds_rule) && request.rounds_rule == RoundsRule::kAuto) {
    if (!chooses) request.reject(request.rounds_rule, kNeedsRevision);
    method.rounds.reset();
  } else if (request.gives(method.rounds) && !method.rounds) {
    if (!chooses) request.reject(method.rounds, kNeedsRevision);
    if (request.gives(request.rounds_rule))
      request.reject(request.rounds_rule, "contradicts --rounds auto");
  } else if (!request.gives(method.rounds)) {
    if (request.gives(request.rounds_rule))
      request.reject(request.rounds_rule, "needs a number in --rounds");
    method.rounds = chooses ? std::nullopt : std::optional(Revision::kFixedRounds);
  }
  request.rounds_rule = method.rounds ? RoundsRule::kFixed : RoundsRule::kAuto;
}

/// A given number of rounds is counted from a start that does not change with the degrees.
void complete_start(Request& request) {
  Method& method = request.method;
  const Start plain =
      request.command == kRandomize || request.keeps_split() ? Start::kInput : Start::kHavelHakimi;
  if (!request.gives(method.start)) method.start = method.rounds ? plain : Start::kAuto;
  if (method.start == Start::kInput && plain != Start::kInput)
    request.reject(method.start, request.is_replica()
                                     ? "does not go with a new mixing. Leave it out"
                                     : "is for randomize, which has an input. Leave it out");
  if (method.start == Start::kAuto && !method.revision.chooses_method())
    request.reject(method.start, kNeedsRevision);
}

/// A file of that name comes first. The graph's own file stands for the attribute that we write.
void find_community_attribute(Request& request) {
  namespace fs = std::filesystem;
  if (!request.communities || request.communities == "-" || request.communities == kArrayName ||
      (request.command == kGenerate && !request.input))
    return;
  constexpr std::string_view kPrefix = "attribute:";
  const std::string& name = *request.communities;
  std::error_code ignored;
  if (!fs::exists(name, ignored)) {
    request.reading.community_attribute =
        name.substr(name.starts_with(kPrefix) ? kPrefix.size() : 0);
  } else if (const Format* format = format_of_path(name);
             format != nullptr && format->holds_communities &&
             fs::equivalent(name, request.input.value_or(""), ignored)) {
    request.reading.community_attribute = "community";
  }
}

}  // namespace

void complete(Request& request) {
  complete_kind(request);
  if (request.command == kGenerate) check_replica(request);
  if (has_arcs(request.kind())) refuse_what_needs_edges(request);
  if (request.command == kGenerate || request.command == kRealize) complete_degrees(request);
  if (request.command == kGenerate) complete_communities(request);
  complete_variants(request);
  request.reading.replays = request.settings->is_replayed("input");
  if (request.reads_network() && request.input == "-" &&
      (request.communities == "-" || request.node_mixing == "-"))
    request.reject(request.input,
                   "and another input cannot both be standard input. Name a file for one");
  find_community_attribute(request);
  check_trades(request);
}

void complete_for_revision(Request& request) {
  if (!request.method.revision.has_variants()) refuse_newer_variants(request);
  complete_rounds(request);
  complete_start(request);
}

}  // namespace lfrgen
