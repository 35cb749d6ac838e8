#pragma once

#include "pipeline/commands/command.hpp"

namespace lfrgen {

/// The options that `generate` has for itself.
struct Generation {
  Count repeats = 1;
  bool dry_run = false;
};

/// Makes the instances of a job of `generate` that its folder lacks, or plans them in a dry run.
Manifest make_sweep(const Job& job, Session& session);

}  // namespace lfrgen
