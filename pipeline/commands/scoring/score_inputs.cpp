#include "pipeline/commands/scoring/score_inputs.hpp"

#include <filesystem>

#include "core/formats/reading/node_tables/added_nodes.hpp"
#include "pipeline/commands/benchmarks/stored_benchmark.hpp"
#include "pipeline/commands/scoring/score_arrays.hpp"
#include "pipeline/commands/steps/input.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

Clustering clustering_of(Communities communities) {
  communities.names = {};
  return {std::move(communities.memberships), communities.count};
}

/// The communities of the nodes of another graph, for the known nodes with the same ids.
Communities by_ids(Graph other, const KnownNodes& known, const std::string& name) {
  Communities communities = std::move(other.communities).value();
  Memberships moved(known.count);
  std::string id;
  for (Node node = 0; node < other.nodes(); ++node, id.clear()) {
    other.labels.append_id(id, node, append_verbatim);
    const Node own = known.find(id).value_or(known.count);
    if (own == known.count)
      refuse("{}: the node {} is not in the truth. Use the same ids in both", name, excerpt(id));
    moved.set(own, communities.memberships.of(node));
  }
  communities.memberships = std::move(moved);
  return communities;
}

class ScoreInputReader {
 public:
  ScoreInputReader(Arguments arguments, Run& run)
      : arguments_(std::move(arguments)),
        truth_(arguments_.get<CommunityInput>()),
        graph_input_(arguments_.get<GraphInput>().graph),
        run_(run) {}

  ScoreInputs read(bool wants_graph) {
    const std::string path =
        arguments_.required(truth_.source, "name a community file or a benchmark's folder")->path;
    const std::optional<Input>& found = arguments_.get<FoundInput>().source;
    if (arguments_.required(found, "name the file of the found clustering")->path == "-" &&
        (path == "-" || (graph_input_ && graph_input_->path == "-")))
      arguments_.reject(found, kOneStandardInput);
    std::error_code ignored;
    if (fs::is_directory(path, ignored)) {
      read_folder(StoredBenchmark(path), wants_graph);
    } else {
      if (!graph_input_ && is_graph_with_attributes(path)) graph_input_ = truth_.source;
      graph_input_ ? read_with_graph() : read_alone();
    }
    return with_found(truth_.source->path);
  }

  /// For a truth from memory.
  ScoreInputs read_found_for(ScoreInputs given) {
    inputs_ = std::move(given);
    labels_.positional = false;
    return with_found("the truth");
  }

 private:
  ScoreInputs with_found(std::string_view truth) {
    read_found();
    if (known_nodes().labels.consecutive())
      inputs_.refuse_shift(arguments_.get<FoundInput>().source->path, truth);
    return std::move(inputs_);
  }

  KnownNodes known_nodes() const {
    return inputs_.graph ? inputs_.graph->known_nodes()
                         : KnownNodes{labels_, inputs_.levels.front().truth.nodes()};
  }

  /// `kept` bytes are for what the step adds to the inputs.
  void perform(std::string name, std::size_t kept, FunctionRef<void(Context)> body) {
    const std::size_t held = inputs_.memory() + labels_.memory() + kept;
    run_.resources().fit_step([&] { return held + 4 * Sorter::least_memory(0); });
    run_.perform(std::move(name), 0, 0, run_.resources().memory - held, body);
  }

  void read_alone() {
    CommunityReading how = community_reading_of(truth_);
    how.names = arguments_.get<ReadOptions>().names;
    perform("read truth", 0, [&](Context context) {
      inputs_.levels.push_back(
          {"", clustering_of(read_communities_alone(truth_.source->path, how, labels_, context))});
    });
  }

  void read_with_graph() {
    Graph& graph = inputs_.graph.emplace(read_input(arguments_, std::nullopt, run_));
    perform("read truth", 2 * sizeof(Community) * graph.nodes() + graph.edge_share,
            [&](Context context) {
              Communities truth = communities_of_input(arguments_, graph, run_.session(), context);
              label_added_nodes(graph, truth, context);
              inputs_.levels.push_back({"", clustering_of(std::move(truth))});
            });
  }

  // Lines of members cannot show a node that is in no community, but the graph can.
  void read_folder(const StoredBenchmark& stored, bool wants_graph) {
    truth_.source->path = stored.levels.front().path;
    truth_.layout = stored.layout;
    if (!arguments_.gives(truth_.no_community)) truth_.no_community = kNoLabel;
    if (!graph_input_ && !wants_graph) read_alone();
    const bool is_whole = !inputs_.levels.empty() && has_all_nodes(stored);
    if (is_whole) {
      labels_.positional = labels_.consecutive() && labels_.base == 0 && !stored.format->has_ids();
    } else {
      inputs_.levels.clear();
      if (!graph_input_) take_graph_of(stored);
      read_with_graph();
    }
    if (!has_all_members(stored))
      refuse("{} does not have the nodes of its manifest. Is it truncated?", truth_.source->path);
    for (const auto& [prefix, path] : std::span(stored.levels).subspan(1))
      inputs_.levels.push_back({std::string(prefix), read_beside(path, truth_, "read truth")});
  }

  bool has_all_nodes(const StoredBenchmark& stored) const {
    const Clustering& truth = inputs_.levels.front().truth;
    return value_of(stored.realised, "nodes") == Figure::Value(Count{truth.nodes()});
  }

  bool has_all_members(const StoredBenchmark& stored) const {
    const auto count = [&](const char* key) {
      return parse_whole(text_of(stored.realised, key)).value_or(0);
    };
    const Clustering& truth = inputs_.levels.front().truth;
    return arguments_.gives(truth_.no_community) ||
           truth.nodes() - truth.unassigned() >= count("nodes") - count("unassigned_nodes");
  }

  void take_graph_of(const StoredBenchmark& stored) {
    graph_input_ = truth_.source;
    graph_input_->path = stored.graph;
    arguments_.get<ReadOptions>().format = stored.format;
    arguments_.get<KindChoice>().directed = stored.is_directed;
    if (stored.is_weighted) arguments_.get<WeightInput>().use = WeightInput::Use::kKeep;
  }

  /// A file on the nodes of the truth.
  Clustering read_beside(const std::string& path, const CommunityInput& input, std::string phase) {
    KnownNodes known = known_nodes();
    known.are_of_truth = true;
    std::optional<Clustering> clustering;
    perform(std::move(phase), sizeof(Community) * known.count, [&](Context context) {
      Communities read = read_communities(path, community_reading_of(input), known, context);
      if (!read.warning.empty()) run_.session().warn(read.warning);
      clustering = clustering_of(std::move(read));
    });
    return std::move(clustering).value();
  }

  void read_attribute(const std::string& graph, const std::string& attribute) {
    const auto& input = arguments_.get<FoundInput>();
    const KnownNodes known = known_nodes();
    perform("read found", sizeof(Community) * known.count, [&](Context context) {
      Graph other = read_graph(graph, {.community_attribute = attribute}, context);
      if (!other.communities) {
        refuse("{} is no community file, and the nodes in {} have no attribute {}",
               input.source->path, graph, excerpt(attribute));
      }
      other.communities->dissolve(input.no_community.value());
      inputs_.found = clustering_of(by_ids(std::move(other), known, graph));
    });
  }

  void read_found() {
    const auto& input = arguments_.get<FoundInput>();
    const std::string& path = input.source->path;
    const bool is_graph = is_graph_with_attributes(path);
    const std::string& graph = graph_input_ && !is_graph ? graph_input_->path : path;
    const auto attribute = community_attribute(path, graph);
    if (attribute && is_graph_with_attributes(graph) && is_stored(graph))
      return read_attribute(graph, *attribute);
    inputs_.found = read_beside(path, input, "read found");
  }

  /// A folder fills in the options of its files.
  Arguments arguments_;
  CommunityInput& truth_;
  std::optional<Input>& graph_input_;
  Run& run_;
  /// The ids of the nodes, unless the graph has them.
  NodeLabels labels_;
  ScoreInputs inputs_;
};

}  // namespace

std::size_t ScoreInputs::memory() const {
  std::size_t bytes = found ? found->memory() : 0;
  for (const Level& level : levels) bytes += level.truth.memory();
  return bytes + (graph ? graph->held_memory() + graph->degree_bytes_a_node() * graph->nodes() : 0);
}

void ScoreInputs::refuse_shift(std::string_view found_name, std::string_view truth_name) const {
  if (const int shift = likely_shift(levels.front().truth, found.value())) {
    refuse(
        "the ids in {} seem to be one {} those in {}, since the clusters fit far better that way. "
        "Make both count from the same number",
        found_name, shift > 0 ? "above" : "below", truth_name);
  }
}

ScoreInputs read_score_inputs(const Job& job, bool wants_graph, Run& run) {
  job.arguments.inputs().takes_hashes = false;
  ScoreInputReader reader(job.arguments, run);
  if (job.given.clusterings == nullptr) return reader.read(wants_graph);
  ScoreInputs given = inputs_from(*job.given.clusterings, job.arguments, wants_graph, run);
  return given.found ? std::move(given) : reader.read_found_for(std::move(given));
}

}  // namespace lfrgen
