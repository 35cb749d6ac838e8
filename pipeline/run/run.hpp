#pragma once

#include <list>

#include "pipeline/run/manifest.hpp"
#include "pipeline/run/phase.hpp"
#include "pipeline/run/resources.hpp"
#include "pipeline/run/session.hpp"

namespace lfrgen {

/// The making of one result: its resources and its phases. A sweep has several at once.
class Run {
 public:
  Run(Session& session, Resources resources, bool shown = true)
      : session_(session),
        resources_(std::move(resources)),
        shown_(shown),
        space_(resources_.scratch) {}

  Session& session() { return session_; }
  Team& team() const { return *resources_.team; }
  Resources& resources() { return resources_; }
  const Resources& resources() const { return resources_; }

  /// Phases are listed in the order of these calls, unless one is to stand `before` another.
  Phase& add(std::string name, const Phase* before = nullptr);
  /// Adds and performs a phase on the run's threads. What it leaves in scratch space stays there.
  void perform(std::string name, Count edges, Count work, std::size_t memory,
               FunctionRef<void(Context)> body);

  std::size_t phases() const { return phases_.size(); }
  /// For a new attempt: drops all but the first `kept` phases. None may hold data.
  void forget_phases(std::size_t kept);

  /// Collective.
  Costs costs() const;

 private:
  Session& session_;
  Resources resources_;
  bool shown_;
  ScratchSpace space_;
  std::list<Phase> phases_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace lfrgen
