#include "pipeline/run/run.hpp"

#include "core/support/parallel.hpp"

namespace lfrgen {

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
  return costs;
}

}  // namespace lfrgen
