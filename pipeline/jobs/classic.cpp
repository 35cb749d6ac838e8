#include <filesystem>

#include "analysis/distributions.hpp"
#include "core/formats/text/words.hpp"
#include "core/formats/writing/node_lists.hpp"
#include "pipeline/flow/pipeline.hpp"
#include "pipeline/jobs/benchmark.hpp"
#include "pipeline/jobs/jobs.hpp"
#include "pipeline/stages/to_file.hpp"

namespace lfrgen {
namespace {

constexpr const char* kSeedFile = "time_seed.dat";
/// Where the original starts, too.
constexpr Count kFirstSeed = 21111983;

Count read_seed() {
  if (std::error_code ignored; !std::filesystem::exists(kSeedFile, ignored)) return kFirstSeed;
  TextFile file(kSeedFile);
  std::string_view line;
  if (!next_content(file, line)) return kFirstSeed;
  return expect_number(file, take_word(line), 0, ~Count{0} - 1, "a seed");
}

constexpr FileType kNetworkType{&kLfr};

/// Scripts rely on the original replacing its files.
class ToClassicFiles final : public WriteStage {
 public:
  ToClassicFiles(Node nodes, FileRoles& roles)
      : counters_(2 * sizeof(Degree) * nodes), outputs_(true, roles) {}

  std::size_t least_memory(Count edges) const override {
    return writer_memory(kNetworkType, edges);
  }
  void open() override { network_ = &outputs_.add("network.dat", FileRoles::kGraph); }

  void run(Input input, Context context) override {
    const Memberships& memberships = *input.graph.memberships;
    Distributions distributions(memberships);
    input.graph.edges = watched(std::move(input.graph.edges),
                                [&](std::span<const Edge> block) { distributions.count(block); });
    write_graph(std::move(input.graph), kNetworkType, *network_, context.without(counters_));
    write_communities(memberships, {.as_original = true},
                      outputs_.add("community.dat", FileRoles::kCommunities), context.progress);
    outputs_.add("statistics.dat", "statistics").write(distributions.text());
  }

  void commit(Count next_seed) {
    outputs_.add(kSeedFile, "seed").write(fmt::format("{}\n", next_seed));
    outputs_.commit();
  }

 private:
  /// They take the place of the layers' tables.
  std::size_t counters_;
  Outputs outputs_;
  OutputFile* network_ = nullptr;
};

}  // namespace

Manifest classic_job(const Request& request, Session& session) {
  Benchmark benchmark(request);
  const Count seed = benchmark.request.seed.emplace(read_seed());
  session.note(fmt::format("using the seed {} from {}{}", seed, kSeedFile, benchmark.defaults));
  Run run(session, Resources::of(request.allowance, request.output));
  const Outline& outline = benchmark.model->outline();
  ToClassicFiles writer(outline.nodes, request.files());
  Pipeline(*benchmark.model, request.method, writer).fit(run.resources());
  run.resources().check_space(0, ".",
                              foreseeable_bytes(kNetworkType, ".", outline.nodes, outline.edges));
  Manifest manifest = benchmark.manifest(run.resources(), false);
  benchmark.make(writer, run, manifest);
  writer.commit(seed + 1);
  return manifest;
}

}  // namespace lfrgen
