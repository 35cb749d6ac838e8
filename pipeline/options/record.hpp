#pragma once

#include "core/options/arguments.hpp"
#include "pipeline/run/manifest.hpp"
#include "pipeline/run/resources.hpp"

// From arguments back to options, for manifests and the files beside them.

namespace lfrgen {

/// A file of numbers that an option names, or a list in its place.
struct GivenList {
  std::string_view option;
  /// The name of its copy in a benchmark's folder.
  std::string copy;
  std::shared_ptr<const GivenValues> values;
};

std::vector<GivenList> given_lists(const Arguments& arguments);

/// The arguments with the resources that the job got.
Arguments granted(Arguments arguments, const Resources& resources);

/// The options that make the same result again, and the circumstances. With `copied_lists` they
/// name the copies.
Figures recorded_options(const Arguments& arguments, bool copied_lists = false);

/// The bounds that the user left open and that have been chosen, each as " --option value".
std::string chosen_options(const Arguments& arguments);

/// Gives recorded options the number of rounds, which for `auto` is the most that a subgraph got.
void record_rounds(Figures& options, Count rounds);

/// The options of a stored manifest or sweep, with those that its writer did not know yet.
Figures completed(Figures stored);

/// Without a scale of 1, which is recorded if it is given, but is the same as none.
Figures comparable(Figures options);

/// The first option that bears on the result and is not the same in both. Inputs go by their
/// hashes, and lists only by whether they are there.
std::optional<std::string> differing_option(const Manifest& planned, const StoredManifest& made,
                                            const OptionTable& table);

/// Equal for two jobs that write the same files, with this version of the program.
Count fingerprint(const Arguments& arguments);

/// The `options` that a sweep can vary among these rows, as the columns of its index.
Figures index_columns(const Figures& options, std::span<const Option* const> rows);

/// As lines of a config.
std::string config_text(const Figures& options);

/// Whether the `rounds` among recorded options are only the most that a subgraph got.
bool chooses_rounds(const Figures& options);

}  // namespace lfrgen
