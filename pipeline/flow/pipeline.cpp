#include "pipeline/flow/pipeline.hpp"

#include "core/support/error_text.hpp"
#include "core/support/parallel.hpp"
#include "pipeline/flow/attempt.hpp"

namespace lfrgen {
namespace {

/// Failures that show only after the edges have been made cost far more than others.
constexpr unsigned kMostLateFailures = 6;

}  // namespace

Budget Pipeline::budget_for(const Team& team) const {
  const Outline& outline = model_.outline();
  Budget budget(outline, method_, writer_.least_memory(outline.edges / team.size()), finishers_,
                team.size());
  for (const auto& [layer, bytes] : least_shares_) budget.raise(outline.index_of(layer), bytes);
  return budget;
}

Expected Pipeline::fit(Resources& resources) const {
  const std::size_t buffers = resources.memory - resources.memory_for_stages();
  Expected expected;
  resources.fit([&] {
    const Budget budget = budget_for(*resources.team);
    expected = {model_.outline().edges, std::max(kMiB, buffers + budget.least()),
                buffers + budget.expected_memory(resources.memory_for_stages()),
                budget.expected_scratch(resources.memory_for_stages())};
    return buffers + budget.least();
  });
  return expected;
}

Summary Pipeline::run(Seed seed, Run& run) const {
  writer_.open(run.team());
  const std::size_t earlier_phases = run.phases();
  for (Pipeline pipeline = *this;;) {
    try {
      Summary summary;
      with_threads(run.resources().threads,
                   [&] { summary = pipeline.attempt_until_good(seed, run); });
      return summary;
    } catch (const SharesTooSmall& small) {
      for (const auto& [layer, bytes] : small.least) pipeline.least_shares_[layer] = bytes;
      run.forget_phases(earlier_phases);
      pipeline.fit(run.resources());
    }
  }
}

Summary Pipeline::attempt_until_good(Seed seed, Run& run) const {
  const Budget::Shares shares = budget_for(run.team()).shares(run.resources().memory_for_stages());
  const std::size_t earlier_phases = run.phases();
  BadDraw first;
  unsigned number = 0;
  for (unsigned late = 0; number < model_.most_attempts() && late < kMostLateFailures; ++number) {
    try {
      return run_flow({model_, method_, shares, finishers_, writer_, seed, number}, run);
    } catch (const SharesTooSmall&) {
      throw;
    } catch (const BadDraw& bad) {
      if (number == 0) first = bad;
      late += bad.late ? 1 : 0;
      run.forget_phases(earlier_phases);
    }
  }
  if (const auto other = model_.fallback(Progress(run.session().stop_flag()))) {
    Pipeline instead(*other, method_, writer_, finishers_);
    instead.least_shares_ = least_shares_;
    instead.fit(run.resources());
    Summary summary;
    with_threads(run.resources().threads, [&] { summary = instead.attempt_until_good(seed, run); });
    return summary;
  }
  if (number == 1) throw TooTight(first.reason, model_.advice(), {});
  throw TooTight(
      fmt::format(
          "these parameters are too tight: none of {} draws could be repaired, and in the first {}",
          number, first.reason),
      first.advice.empty() ? model_.advice() : first.advice, model_.proposals(first));
}

}  // namespace lfrgen
