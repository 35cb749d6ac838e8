#include "pipeline/api/samples.hpp"

#include "pipeline/api/call.hpp"
#include "pipeline/api/paused_job.hpp"
#include "pipeline/commands/steps/pairs.hpp"
#include "pipeline/stages/to_caller.hpp"

namespace lfrgen {

/// Hands a job's samples to their reader in lots.
class SampleJob {
 public:
  /// Returns with the first lot, when the job is done with its arguments.
  SampleJob(const InMemory& given, const Options& options, const Hooks& hooks)
      : job_(hooks, std::bind_front(&SampleJob::run, this, std::cref(given), std::cref(options))) {
    fetch();
  }

  std::optional<Samples::Sample> next() {
    if (taken_ == ready_.samples) fetch();
    if (taken_ == ready_.samples) return std::nullopt;
    const std::size_t edges = ready_.edges.size() / ready_.samples;
    return std::span(ready_.edges).subspan(edges * taken_++, edges);
  }

  std::span<const double> weights() const {
    if (taken_ == 0) return {};
    const std::size_t size = ready_.weights.size() / ready_.samples;
    return std::span(ready_.weights).subspan(size * (taken_ - 1), size);
  }

  const Report& report() const { return job_.report(); }

 private:
  /// Enough to make up for waking the reader's thread.
  static constexpr std::size_t kLotEdges = 4 * kHandOver;

  /// Samples of equal size, one after the other.
  struct Lot {
    Buffer<NodePair> edges;
    Buffer<double> weights;
    std::size_t samples = 0;
  };

  void fetch() {
    ready_.edges.clear();
    ready_.weights.clear();
    ready_.samples = taken_ = 0;
    job_.resume([&] { return ready_.samples > 0; });
  }

  std::string run(const InMemory& given, const Options& options, Session& session, Report& report) {
    Lot growing;
    const auto hand_over = [&] { session.on_caller([&] { std::swap(ready_, growing); }); };
    const Receiver receiver{[&](std::span<const NodePair> edges, std::span<const double> weights) {
      growing.edges.insert(growing.edges.end(), edges.begin(), edges.end());
      growing.weights.insert(growing.weights.end(), weights.begin(), weights.end());
    }};
    ToCaller caller({.receiver = receiver,
                     .after_graph =
                         [&] {
                           if (growing.edges.size() + 16 * ++growing.samples >= kLotEdges)
                             hand_over();
                         }},
                    report);
    std::string manifest = call("randomize", options, given, &caller, session);
    if (growing.samples > 0) hand_over();
    return manifest;
  }

  Lot ready_;
  std::size_t taken_ = 0;
  PausedJob job_;
};

Samples::Samples(std::unique_ptr<SampleJob> job) : job_(std::move(job)) {}
Samples::Samples(Samples&& other) noexcept = default;
Samples& Samples::operator=(Samples&& other) noexcept = default;
Samples::~Samples() = default;

std::optional<Samples::Sample> Samples::next() { return job_ ? job_->next() : std::nullopt; }

std::span<const double> Samples::weights() const {
  return job_ ? job_->weights() : std::span<const double>();
}

const Report& Samples::report() const { return job_->report(); }

Samples samples(std::span<const NodePair> graph, const Options& options, const Hooks& hooks) {
  return weighted_samples(graph, {}, options, hooks);
}

Samples weighted_samples(std::span<const NodePair> graph, std::span<const double> weights,
                         const Options& options, const Hooks& hooks) {
  return Samples(std::make_unique<SampleJob>(InMemory{IdPairs::of_array(ids_of(graph), weights)},
                                             options, hooks));
}

Samples samples(const Options& options, const Hooks& hooks) {
  return Samples(std::make_unique<SampleJob>(InMemory{}, options, hooks));
}

}  // namespace lfrgen
