#pragma once

#include "pipeline/commands/catalog.hpp"
#include "pipeline/commands/command.hpp"
#include "pipeline/stages/to_caller.hpp"

namespace lfrgen {

/// Runs a command for a public function, on the session's thread, and returns its JSON. This header
/// is not installed.
inline std::string call(std::string_view name, const Options& options, InMemory given,
                        ToCaller* caller, Session& session) {
  const Command& command = command_named(name);
  Job job = job_of(command, options);
  job.given = std::move(given);
  job.caller = caller;
  job.returns_json = true;
  return command.run(job, session).json;
}

}  // namespace lfrgen
