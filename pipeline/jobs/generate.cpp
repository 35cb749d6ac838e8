#include <filesystem>
#include <nlohmann/json.hpp>

#include "core/formats/text/decimal.hpp"
#include "core/formats/writing/node_lists.hpp"
#include "core/support/parallel.hpp"
#include "pipeline/jobs/benchmark.hpp"
#include "pipeline/jobs/destination.hpp"
#include "pipeline/jobs/jobs.hpp"
#include "pipeline/options/request.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

constexpr Count kSmallJobEdges = 30'000;
constexpr const char* kManifestName = "manifest.json";

std::string in(const std::string& folder, const std::string& name) {
  return fs::path(folder) / name;
}

/// Given lists are copied beside the manifest, so that the folder alone can make its graph again.
std::string copy_name(std::string_view option) { return fmt::format("input-{}.txt", option); }

/// The files of an earlier result in this folder, which must not be left beside a new one.
std::vector<std::string> earlier_files(const std::string& folder) {
  std::vector<std::string> names;
  try {
    const Json manifest = read_json(in(folder, kManifestName));
    for (const Json& name : manifest.at("files"))
      names.push_back(fs::path(name.get<std::string>()).filename());
  } catch (const InputError&) {  // There is no earlier result, or none of ours.
  } catch (const Json::exception&) {
  }
  return names;
}

Benchmark announced(const Settings& settings, Session& session) {
  Benchmark benchmark(settings);
  if (!benchmark.defaults().empty()) session.note("using" + benchmark.defaults());
  benchmark.set_seed(seed_of(settings, session));
  return benchmark;
}

}  // namespace

Json plan_in_folder(const Benchmark& benchmark, const Settings& settings, Resources& resources) {
  const FileType type = file_type_of(settings, "");
  const Count edges = benchmark.expected_edges();
  // Waking a second thread takes longer than it could save.
  if (edges < kSmallJobEdges && !settings.has("threads")) resources.threads = 1;
  resources.fit([&] { return benchmark.least_memory(writer_memory(type, edges)); });
  Json manifest = benchmark.manifest();
  Json& options = manifest["options"];
  for (const char* name : {"degrees", "community-sizes"}) {
    if (settings.has(name)) options[name] = copy_name(name);
  }
  options["format"] = type.name();
  describe(resources, options);
  with_threads(resources.threads, [&] {
    const Node nodes = benchmark.model().nodes();
    const Count both_ways = type.format->lists_both_directions ? 2 * sizeof(Edge) * edges : 0;
    const Count sorting = both_ways > resources.memory / 4 ? both_ways : 0;
    manifest["expected"] = {
        {"edges", edges},
        {"least_memory_bytes", std::max(kMiB, benchmark.least_memory(writer_memory(type, edges)))},
        {"memory_bytes",
         std::min(resources.memory, benchmark.expected_memory(resources.memory) + both_ways)},
        {"scratch_bytes", benchmark.expected_scratch(resources.memory) + sorting},
        {"output_bytes",
         type.format->expected_bytes(nodes, edges) + kEdgeList.expected_bytes(nodes, nodes)}};
  });
  return manifest;
}

Json make_in_folder(const Benchmark& benchmark, const Settings& settings, const std::string& folder,
                    bool force, Run& run) {
  Json manifest = plan_in_folder(benchmark, settings, run.resources());
  manifest["options"]["output"] = folder;
  const FileType type = file_type_of(settings, "");
  const bool original = type.format == &kLfr;
  std::vector<std::string> names{(original ? "network" : "graph") + type.extension(),
                                 original ? "community.dat" : "communities.txt"};
  check_replaceable(in(folder, kManifestName), force);
  run.resources().check_space(
      manifest["expected"]["scratch_bytes"], folder,
      foreseeable_bytes(type, folder, benchmark.model().nodes(), benchmark.expected_edges()));

  Outputs outputs(force);
  OutputFile& graph_file = outputs.add(in(folder, names[0]));
  OutputFile& community_file = outputs.add(in(folder, names[1]));
  for (const char* name : {"degrees", "community-sizes"}) {
    if (const auto list = settings.list(name))
      write_values(list->values, outputs.add(in(folder, names.emplace_back(copy_name(name)))));
  }
  const auto write = [&](SortedGraph graph, const Memberships& memberships, Context context) {
    // The large file goes first, so that the disk is busy with it while the other is made.
    write_graph(std::move(graph), type, graph_file, context);
    write_communities(memberships, original, community_file, context.progress);
    // Small files wait for the manifest, so that the disk is waited for only once.
    if (benchmark.expected_edges() >= kSmallJobEdges) outputs.flush();
    context.progress.check();
  };
  with_threads(run.resources().threads, [&] { benchmark.make(run, write, manifest); });

  manifest["files"] = names;
  add_costs(run, manifest);
  outputs.add(in(folder, kManifestName))
      .write(to_text(manifest));  // Last: it marks the folder as complete.
  const std::vector<std::string> earlier =
      force ? earlier_files(folder) : std::vector<std::string>();
  outputs.commit();
  for (const std::string& name : earlier) {
    std::error_code ignored;
    const bool stale =
        name.starts_with("graph.") || name.starts_with("network.") || name.starts_with("communit");
    if (stale && std::find(names.begin(), names.end(), name) == names.end())
      fs::remove(in(folder, name), ignored);
  }
  return manifest;
}

Json generate_to_folder(const Settings& settings, Session& session) {
  const bool dry = settings.flag("dry-run");
  if (std::error_code ignored; !dry && settings.has("output")) {
    const std::string folder = settings.text("output").value_or("");
    if (folder == "-" || (fs::exists(folder, ignored) && !fs::is_directory(folder, ignored))) {
      settings.reject("output", "is not a folder, and generate writes several files");
    }
  }
  if (is_sweep(settings)) return sweep(settings, session);
  const Benchmark benchmark = announced(settings, session);
  Run run(session, Resources::of(settings));
  if (dry) return plan_in_folder(benchmark, settings, run.resources());
  return make_in_folder(benchmark, settings,
                        settings.required("output", "name a folder for the benchmark"),
                        settings.flag("force"), run);
}

Json generate_to_callback(const Settings& settings, const EdgeCallback& edges, Report& report,
                          Session& session) {
  if (is_sweep(settings))
    refuse("a sweep writes a folder for each instance, so it needs --output and no callback");
  const Benchmark benchmark = announced(settings, session);
  Run run(session, Resources::of(settings));
  if (settings.flag("dry-run")) return plan_in_folder(benchmark, settings, run.resources());
  run.resources().fit([&] { return benchmark.least_memory(0); });
  Json manifest = benchmark.manifest();
  describe(run.resources(), manifest["options"]);
  const auto deliver = [&](SortedGraph graph, const Memberships& memberships, Context context) {
    hand_over(std::move(graph), edges, context.progress);
    report.membership_offsets.assign(1, 0);
    for (Node node = 0; node < memberships.nodes(); ++node) {
      const std::span<const Community> own = memberships.of(node);
      report.communities.insert(report.communities.end(), own.begin(), own.end());
      report.membership_offsets.push_back(report.communities.size());
    }
  };
  with_threads(run.resources().threads, [&] {
    run.resources().check_space(benchmark.expected_scratch(run.resources().memory), ".", 0);
    benchmark.make(run, deliver, manifest);
  });
  add_costs(run, manifest);
  return manifest;
}

}  // namespace lfrgen
