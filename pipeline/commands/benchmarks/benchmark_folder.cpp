#include "pipeline/commands/benchmarks/benchmark_folder.hpp"

#include <filesystem>

#include "core/formats/writing/node_lists.hpp"
#include "core/support/parallel.hpp"
#include "pipeline/options/record.hpp"
#include "pipeline/stages/to_file.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

constexpr Count kSmallJobEdges = 30'000;
constexpr const char* kOriginsName = "origins.txt";

/// A graph, its communities, and copies of given lists, so that the folder alone can make the graph
/// again.
class ToFolder final : public WriteStage {
 public:
  ToFolder(const Benchmark& benchmark, std::string folder, bool force)
      : type_(FileType::of("", benchmark.request.format)),
        layout_(benchmark.request.community_format.value_or(CommunityLayout::kNodes)),
        has_levels_(benchmark.request.lfr.macro_mixing.has_value()),
        lists_(given_lists(benchmark.request)),
        network_(benchmark.given.network),
        copies_(benchmark.copies()),
        real_ids_(network_ && network_->real ? &network_->real->labels : nullptr),
        folder_(std::move(folder)),
        force_(force),
        in_shards_(benchmark.request.shards),
        roles_(benchmark.request.files()),
        outputs_(force, roles_) {}

  FileType type() const { return type_; }

  std::size_t least_memory(Count edges) const override { return writer_memory(type_, edges); }

  /// Before the run.
  void announce_manifest(Session& session) {
    session_ = &session;
    outputs_.announce(path_of(kManifestName), FileRoles::kManifest);
  }

  /// The first process writes all but the graph.
  void open(Team& team) override {
    const bool original = type_.format->is_original;
    graph_.emplace(outputs_, path_of((original ? "network" : "graph") + type_.extension()),
                   FileRoles::kGraph, in_shards_, team);
    if (!team.is_first()) return;
    for (const std::string& path : graph_->paths()) names_.push_back(fs::path(path).filename());
    // Shards appear one by one, and an earlier manifest must not vouch for them meanwhile.
    if (in_shards_) outputs_.supersede(path_of(kManifestName), FileRoles::kManifest);
    const CommunityFileNames names =
        layout_ == CommunityLayout::kMembers
            ? CommunityFileNames{"communities.cmty.txt", "macro-communities.cmty.txt"}
        : original ? CommunityFileNames::of_original(has_levels_)
                   : CommunityFileNames{"communities.txt", "macro-communities.txt"};
    communities_ = &add(names.micro, FileRoles::kCommunities);
    if (has_levels_) macro_communities_ = &add(names.macro, "macro communities");
    if (has_new_ids())
      write_id_map(*type_.format, *real_ids_, network_->cover.nodes(), add(kOriginsName, "origins"),
                   copies_);
    for (const GivenList& list : lists_)
      write_values(list.values->values, add(list.copy, list.option));
  }

  // The disk has little to do until the edges come, and then it is the limit. The layers have the
  // whole budget now, so this takes the buffer of one thread.
  void write_ahead(CopiedMemberships memberships, Progress& progress) override {
    if (communities_ == nullptr || !can_write_ahead()) return;
    communities_->clear();
    with_threads(1, [&] { write_communities(memberships, style(), *communities_, progress); });
  }

  void run(Input input, Context context) override {
    const Count edges = input.graph.edges.size();
    if (communities_ != nullptr && !can_write_ahead())
      write_communities(*input.graph.memberships, style(), *communities_, context.progress);
    if (macro_communities_ != nullptr)
      write_communities(*input.graph.macro_memberships, style(true), *macro_communities_,
                        context.progress);
    warn_of_weights(*type_.format, input.graph.weights, *session_);
    write_graph(std::move(input.graph), type_, graph_.value(), context);
    // Small files wait for the manifest, so that the disk is waited for only once.
    if (edges >= kSmallJobEdges) outputs_.flush();
    context.progress.check();
  }

  /// Adds the files' names to the manifest, which comes last: it marks the folder as complete.
  void commit(Manifest& manifest, Team& team) {
    if (!team.is_first()) return outputs_.commit(team);
    manifest.files = names_;
    outputs_.add(path_of(kManifestName), FileRoles::kManifest).write(to_json(manifest));
    const std::vector<std::string> earlier = force_ ? earlier_files() : std::vector<std::string>();
    outputs_.commit(team);
    for (const std::string& name : earlier) remove_if_stale(fs::path(name).filename());
  }

 private:
  /// A later attempt has to take it back, and lists of members need memory that the layers have.
  bool can_write_ahead() const {
    return communities_->is_regular() && layout_ == CommunityLayout::kNodes;
  }
  CommunityFile style(bool is_macro_level = false) const {
    CommunityFile style{layout_, type_.format->is_original, nullptr, is_macro_level};
    if (!network_ || copies_ > 1) return style;
    if (real_ids_ != nullptr)
      style.labels = ids_beside(*type_.format, *real_ids_, network_->cover.nodes());
    if (network_->communities.names.size() > 0 && !style.as_original)
      style.names = &network_->communities.names;
    return style;
  }
  bool has_new_ids() const {
    return real_ids_ != nullptr &&
           (copies_ > 1 || needs_id_map(*type_.format, *real_ids_, network_->cover.nodes()));
  }

  std::string path_of(const std::string& name) const { return fs::path(folder_) / name; }

  OutputFile& add(const std::string& name, std::string_view role) {
    return outputs_.add(path_of(names_.emplace_back(name)), role);
  }

  /// The files of an earlier result in this folder, which must not be left beside a new one.
  std::vector<std::string> earlier_files() const {
    try {
      return read_manifest(path_of(kManifestName)).files.value_or(std::vector<std::string>());
    } catch (const InputError&) {  // There is no earlier result, or none of ours.
      return {};
    }
  }

  void remove_if_stale(const std::string& name) const {
    std::error_code ignored;
    const bool ours = name.starts_with("graph.") || name.starts_with("network.") ||
                      name.starts_with("communit") || name.starts_with("macro-communities.") ||
                      name == kOriginsName;
    if (ours && std::find(names_.begin(), names_.end(), name) == names_.end() &&
        !roles_.is_read(path_of(name)))
      fs::remove(path_of(name), ignored);
  }

  FileType type_;
  CommunityLayout layout_;
  bool has_levels_;
  std::vector<GivenList> lists_;
  /// Null unless the communities are given, and the ids unless it is a replica.
  std::shared_ptr<const Network> network_;
  Node copies_;
  const NodeLabels* real_ids_;
  std::string folder_;
  bool force_;
  bool in_shards_;
  FileRoles& roles_;
  Outputs outputs_;
  std::vector<std::string> names_;
  std::optional<SharedFile> graph_;
  OutputFile* communities_ = nullptr;
  OutputFile* macro_communities_ = nullptr;
  Session* session_ = nullptr;
};

void add_output(const Format& format, const GraphShape& shape, const Resources& resources,
                Expected& expected) {
  const std::size_t memory = resources.memory;
  const Count both_ways =
      format.lists_both_directions ? 2 * sizeof(Edge) * shape.edges / resources.team->size() : 0;
  expected.memory_bytes = std::min(memory, expected.memory_bytes + both_ways);
  expected.scratch_bytes += both_ways > memory / 4 ? both_ways : 0;
  expected.output_bytes =
      format.bytes_for(shape) + kEdgeList.expected_bytes(shape.nodes, shape.nodes);
}

Manifest plan(Benchmark& benchmark, ToFolder& writer, Resources& resources) {
  Request& request = benchmark.request;
  const GraphShape shape = benchmark.shape();
  writer.type().format->check_holds(shape);
  // Waking a second thread takes longer than it could save.
  if (shape.edges < kSmallJobEdges && !request.allowance.threads) resources.threads = 1;
  Expected expected = benchmark.pipeline(writer).fit(resources);
  add_output(*writer.type().format, shape, resources, expected);
  request.format = writer.type();
  Manifest manifest = benchmark.manifest(resources, true);
  manifest.expected = expected;
  return manifest;
}

}  // namespace

Manifest plan_in_folder(Benchmark benchmark, Resources& resources) {
  ToFolder writer(benchmark, "", false);
  benchmark.request.output.reset();
  return plan(benchmark, writer, resources);
}

Manifest make_in_folder(Benchmark benchmark, const std::string& folder, bool force, Run& run) {
  ToFolder writer(benchmark, folder, force);
  benchmark.request.output = folder;
  Manifest manifest = plan(benchmark, writer, run.resources());
  writer.announce_manifest(run.session());
  run.resources().check_space(manifest.expected.value().scratch_bytes, folder,
                              foreseeable_bytes(writer.type(), folder, benchmark.shape()));
  benchmark.make(writer, run, manifest);
  writer.commit(manifest, run.team());
  return manifest;
}

}  // namespace lfrgen
