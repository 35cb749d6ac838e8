#pragma once

#include "core/formats/reading/graph/graph_reader.hpp"
#include "pipeline/options/common.hpp"
#include "pipeline/run/run.hpp"

namespace lfrgen {

class ToCaller;

/// What a caller of the library may give in place of files and of a schedule. It has to outlive the
/// job.
struct InMemory {
  std::optional<IdPairs> graph{};
  /// Two ids for each.
  std::optional<std::span<const std::uint64_t>> trades{};
  const Arrays* arrays = nullptr;
  const Clusterings* clusterings = nullptr;
};

/// One combination of the swept values.
struct SweepPoint {
  /// Such as "mixing-0.1_rounds-5"; empty if only `--repeats` makes the sweep.
  std::string name;
  Arguments arguments;
};

/// One call of a command: every option, parsed and in its range. Feasibility is not checked.
struct Job {
  /// In a sweep, those of the first point.
  Arguments arguments;
  std::vector<SweepPoint> sweep{};
  InMemory given{};
  /// If it is set, the graph goes there and not to `--output`.
  ToCaller* caller = nullptr;
  /// Whether anyone reads `Result::json` without having asked with --json.
  bool returns_json = false;

  /// Whether anyone reads it at all.
  bool wants_json() const { return returns_json || arguments.get_or_defaults<Printing>().json; }
};

struct Result {
  /// For callers of the library, and for --json.
  std::string json;
  /// For standard output.
  std::string text{};
  /// For standard error, unless --quiet is given.
  std::string summary{};
};

/// For a command that imitates another program, and so has no options of ours.
struct OwnSyntax {
  /// A link to lfrgen under one of these names runs the command.
  std::vector<std::string_view> programs;
  Job (*parse)(std::string_view program, const std::vector<std::string>& words);
  std::string (*help)();
  /// What to add to the message of any failure.
  std::string (*notice)();
};

/// All that the front ends know of a command. catalog.cpp lists them.
struct Command {
  std::string_view name;
  std::string_view usage;
  /// The options that words without a dash stand for, in order and parted by blanks.
  std::string_view positional;
  std::string_view summary;
  std::string_view examples;

  /// Its options. Groups are completed in this order.
  OptionGroups (*groups)();
  /// Comes between the binding of the values and that completion. Optional.
  void (*prepare)(Arguments&) = nullptr;
  /// It is called on the session's thread.
  Result (*run)(Job&, Session&);

  /// Whether lists and ranges of values fill `Job::sweep`.
  bool sweeps = false;
  /// Whether lfrgen-mpi has it.
  bool runs_in_teams = false;
  const OwnSyntax* syntax = nullptr;
};

/// The options of a command in the catalog.
const OptionTable& options_of(const Command& command);

Arguments arguments_of(const Command& command, Settings settings);
/// With one option set to `value`, and parsed anew, since the defaults of others may follow it.
/// Messages about the value start with `origin`.
Arguments with_option(const Arguments& arguments, std::string_view option, std::string value,
                      std::string origin = "");
Job job_of(const Command& command, const Options& options, Spelling spelling = {});

/// Calls `body`, and says in a refusal which point it was about.
void at_sweep_point(const std::string& name, FunctionRef<void()> body);

}  // namespace lfrgen
