#pragma once

#include "pipeline/options/request.hpp"
#include "pipeline/run/manifest.hpp"

// From a request back to options, for manifests and the files beside them.

namespace lfrgen {

/// A file of numbers that a request names, or a list in its place.
struct GivenList {
  std::string_view option;
  /// The name of its copy in a benchmark's folder.
  std::string copy;
  std::shared_ptr<const GivenValues> values;
};

std::vector<GivenList> given_lists(const Request& request);

/// The request with the resources that it got.
Request granted(Request request, const Resources& resources);

/// The options that make the same result again, and the circumstances. With `copied_lists` they
/// name the copies.
Figures recorded_options(const Request& request, bool copied_lists = false);

/// Gives recorded options the number of rounds, which for `auto` is the most that a subgraph got.
void record_rounds(Figures& options, Count rounds);

/// The options of a stored manifest or sweep, with those that its writer did not know yet.
Figures completed(Figures stored);

/// The first option that bears on the result and is not the same in both. Inputs go by their
/// hashes.
std::optional<std::string> differing_option(const Manifest& planned, const StoredManifest& made);

/// Equal for two jobs that write the same files, with this version of the program.
Count fingerprint(const Request& request, const Figures& input_hashes);

/// The options that a sweep can vary, as the columns of its index.
Figures index_columns(const Figures& options);

/// As lines of a config.
std::string config_text(const Figures& options);

}  // namespace lfrgen
