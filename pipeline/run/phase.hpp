#pragma once

#include <chrono>
#include <optional>

#include "core/storage/context.hpp"
#include "core/storage/scratch.hpp"
#include "core/support/api_types.hpp"

namespace lfrgen {

class Session;

/// A part of a run with its own clock, progress and scratch files. Hooks and manifests call it a
/// stage; a layer's stages share one.
class Phase {
 public:
  /// The session's hooks hear of it only if it is `shown`.
  Phase(std::string name, ScratchSpace& space, Session& session, bool shown);
  Phase(const Phase&) = delete;
  ~Phase();

  /// Starts the clock, unless it runs already. `work` is what will be reported as progress.
  /// Thread-safe.
  void begin(Count edges, Count work);
  void end();

  Context context(std::size_t memory) { return {scratch_, progress_, memory}; }
  const Scratch& scratch() const { return scratch_; }
  /// Gives the disk space back, once nothing made from `context` is left.
  void close_scratch() { scratch_.close(); }
  StageProgress snapshot() const;

 private:
  using Clock = std::chrono::steady_clock;

  std::string name_;
  Session& session_;
  bool shown_;
  Scratch scratch_;
  Progress progress_;
  std::atomic<bool> begun_{false};
  Count edges_ = 0;
  Clock::time_point start_;
  std::optional<Clock::time_point> end_;
};

}  // namespace lfrgen
