#pragma once

#include "pipeline/run/session.hpp"

namespace lfrgen {

/// A job that waits with each part of its result until its reader asks for it. It starts at once,
/// so it has to be its owner's last member.
class PausedJob {
 public:
  /// It returns the manifest.
  using Body = std::function<std::string(Session&, Report&)>;

  PausedJob(const Hooks& hooks, Body body)
      : session_(hooks, [this, own = std::move(body)](Session& session) {
          manifest_ = own(session, report_);
        }) {}

  /// Lets the job run until its errands have made `has_part` true, or until it has ended.
  void resume(FunctionRef<bool()> has_part) {
    while (!has_part() && session_.serve()) {
    }
    if (!has_part()) report_.manifest = manifest_;
  }

  const Report& report() const { return report_; }

 private:
  Report report_;
  /// Apart from the report, which the reader may look at while the job ends.
  std::string manifest_;
  Session session_;
};

}  // namespace lfrgen
