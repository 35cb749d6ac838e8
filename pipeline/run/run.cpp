#include "pipeline/run/run.hpp"

#include <sys/resource.h>

#include <cmath>

#include "core/support/parallel.hpp"

namespace lfrgen {

namespace {

struct OfProcess {
  Team::Counters counters;
  Count peak_resident_bytes;
  Count peak_scratch_bytes;

  Figures figures() const {
    return {{"made_edges", counters.made_edges},
            {"traded_edge_ends", counters.traded_ends},
            {"written_edges", counters.written_edges},
            {"sent_bytes", counters.sent_bytes},
            {"received_bytes", counters.received_bytes},
            {"peak_resident_bytes", peak_resident_bytes},
            {"peak_scratch_bytes", peak_scratch_bytes},
            {"steps", counters.steps},
            {"waited_seconds",
             std::round(static_cast<double>(counters.waited_microseconds) / 1000) / 1000}};
  }
};

Count peak_resident_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<Count>(usage.ru_maxrss) * kKiB;
}

}  // namespace

Phase& Run::add(std::string name, const Phase* before) {
  const auto place = before == nullptr
                         ? phases_.end()
                         : std::find_if(phases_.begin(), phases_.end(),
                                        [&](const Phase& phase) { return &phase == before; });
  return *phases_.emplace(place, std::move(name), space_, session_, shown_);
}

void Run::perform(std::string name, Count edges, Count work, std::size_t memory,
                  FunctionRef<void(Context)> body) {
  Phase& phase = add(std::move(name));
  phase.begin(edges, work);
  with_threads(resources_.threads, [&] { body(phase.context(memory)); });
  phase.end();
}

void Run::forget_phases(std::size_t kept) {
  while (phases_.size() > kept) phases_.pop_back();
}

Costs Run::costs() const {
  Costs costs;
  for (const Phase& phase : phases_) {
    const StageProgress progress = phase.snapshot();
    costs.phases.push_back({progress.name, progress.seconds, phase.scratch().bytes_read(),
                            phase.scratch().bytes_written()});
  }
  costs.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  costs.peak_scratch_bytes = space_.peak_bytes();
  if (team().is_alone()) return costs;
  const OfProcess own{team().counters(), peak_resident_bytes(), costs.peak_scratch_bytes};
  for (const OfProcess& process : team().each_of(own)) costs.processes.push_back(process.figures());
  return costs;
}

}  // namespace lfrgen
