#include "pipeline/api/samples.hpp"

#include "pipeline/api/pairs.hpp"
#include "pipeline/jobs/jobs.hpp"
#include "pipeline/stages/to_caller.hpp"

namespace lfrgen {

/// A job that collects samples into bundles, and waits with each until the reader asks for it.
class SampleJob {
 public:
  /// Returns with the first bundle, when the job is done with its arguments.
  SampleJob(const InMemory& given, const Options& options, const Hooks& hooks)
      : session_(hooks, [&](Session& session) { run(given, options, session); }) {
    fetch();
  }

  std::optional<Samples::Sample> next() {
    if (taken_ == ready_.samples) fetch();
    if (taken_ == ready_.samples) return std::nullopt;
    const std::size_t edges = ready_.edges.size() / ready_.samples;
    return std::span(ready_.edges).subspan(edges * taken_++, edges);
  }

  const Report& report() const { return report_; }

 private:
  /// Enough to make up for waking the reader's thread.
  static constexpr std::size_t kBundleEdges = 4 * kHandOver;

  /// Samples of equal size, one after the other.
  struct Bundle {
    Buffer<NodePair> edges;
    std::size_t samples = 0;
  };

  void fetch() {
    ready_.edges.clear();
    ready_.samples = taken_ = 0;
    while (ready_.samples == 0 && session_.serve()) {
    }
    if (ready_.samples == 0 && !manifest_.empty()) report_.manifest = manifest_;
  }

  void run(const InMemory& given, const Options& options, Session& session) {
    Bundle growing;
    const auto hand_over = [&] { session.on_caller([&] { std::swap(ready_, growing); }); };
    const auto add_edges = [&](std::span<const NodePair> edges) {
      growing.edges.insert(growing.edges.end(), edges.begin(), edges.end());
    };
    Report unused;
    ToCaller caller(add_edges, unused, [&] {
      if (growing.edges.size() + 16 * ++growing.samples >= kBundleEdges) hand_over();
    });
    const Manifest manifest =
        randomize_job(Request::of(options, kRandomize), given, &caller, session);
    if (growing.samples > 0) hand_over();
    manifest_ = to_json(manifest);
  }

  Bundle ready_;
  std::size_t taken_ = 0;
  Report report_;
  /// Apart from the report, which the reader may look at while the job ends.
  std::string manifest_;
  Session session_;
};

Samples::Samples(std::unique_ptr<SampleJob> job) : job_(std::move(job)) {}
Samples::Samples(Samples&& other) noexcept = default;
Samples& Samples::operator=(Samples&& other) noexcept = default;
Samples::~Samples() = default;

std::optional<Samples::Sample> Samples::next() { return job_ ? job_->next() : std::nullopt; }

const Report& Samples::report() const { return job_->report(); }

Samples samples(std::span<const NodePair> graph, const Options& options, const Hooks& hooks) {
  return Samples(
      std::make_unique<SampleJob>(InMemory{IdPairs::of_array(ids_of(graph))}, options, hooks));
}

Samples samples(const Options& options, const Hooks& hooks) {
  return Samples(std::make_unique<SampleJob>(InMemory{}, options, hooks));
}

}  // namespace lfrgen
