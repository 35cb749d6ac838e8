#pragma once

#include <atomic>

#include "core/support/error.hpp"
#include "core/support/team.hpp"
#include "core/support/word.hpp"

namespace lfrgen {

class Scratch;

/// How far a stage has come. Every long loop reports here, which is also where a job stops.
class Progress {
 public:
  Progress() = default;
  explicit Progress(const std::atomic<bool>& stop) : stop_(&stop) {}

  void expect(Count work) { total_.fetch_add(work, std::memory_order_relaxed); }
  void advance(Count work) {
    done_.fetch_add(work, std::memory_order_relaxed);
    check();
  }
  void check() const {
    if (stop_ != nullptr && stop_->load(std::memory_order_relaxed)) throw Cancelled();
  }
  /// `check` for tight loops: it looks only at every few thousandth step.
  void check_at(Count step) const {
    if (step % 4096 == 0) check();
  }
  Count done() const { return done_.load(std::memory_order_relaxed); }
  Count total() const { return total_.load(std::memory_order_relaxed); }

 private:
  const std::atomic<bool>* stop_ = nullptr;
  std::atomic<Count> done_{0};
  std::atomic<Count> total_{0};
};

/// What a stage may use. Shares of the budget are handed down by value, and add up to the parent's.
struct Context {
  Scratch& scratch;
  Progress& progress;
  std::size_t memory;
  /// The processes that run the stage together. Each has a part of its edges, and this share.
  Team& team = Team::alone();

  Context with(std::size_t bytes) const { return {scratch, progress, bytes, team}; }
  Context among(Team& others) const { return {scratch, progress, memory, others}; }
  Context share(double part) const {
    return with(static_cast<std::size_t>(static_cast<double>(memory) * part));
  }
  Context without(std::size_t bytes) const { return with(memory - std::min(memory, bytes)); }
};

}  // namespace lfrgen
