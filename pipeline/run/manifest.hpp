#pragma once

#include <optional>

#include "core/support/figures.hpp"

// The record of a run, and its JSON. docs/formats.md describes it.

namespace lfrgen {

class TextFile;

/// The version of the manifest's layout.
inline constexpr Count kManifestFormat = 1;
inline constexpr const char* kManifestName = "manifest.json";

/// What a job will take, as far as that is known before it runs.
struct Expected {
  Count edges = 0;
  Count least_memory_bytes = 0;
  Count memory_bytes = 0;
  Count scratch_bytes = 0;
  Count output_bytes = 0;
};

/// The time and the STXXL traffic of a run.
struct Costs {
  struct OfPhase {
    std::string name;
    double seconds;
    Count bytes_read;
    Count bytes_written;
  };

  std::vector<OfPhase> phases;
  double seconds = 0;
  Count peak_scratch_bytes = 0;
  /// For each one of a team. All the rest is then of the first.
  std::vector<Figures> processes{};
};

/// A statistic of a graph beside that of its null models.
struct Comparisons {
  std::string_view name;
  std::string_view meaning;
  /// Whether it has a row for each of its points, and not just one. JSON then has lists.
  bool has_points;
  std::vector<Figures> rows{};
};

/// What is empty is left out, but for the options.
struct Manifest {
  std::string_view command;
  Figures options{};
  Figures requested{};
  std::optional<Expected> expected{};
  Figures realised{};
  Figures adjustments{};
  /// The starts, rounds and engines of each layer.
  std::vector<Figures> chosen{};
  std::vector<std::string> files{};
  std::optional<Costs> costs{};
  /// Of a sweep: the names of all instances, and how many this run made.
  std::vector<std::string> instances{};
  std::optional<Count> made{};
  /// Of a sweep's dry run: the options of each instance.
  std::vector<Figures> plan{};
  /// Of the inputs, by option.
  Figures hashes{};
  Figures relative_paths{};
  /// What `fit` prints.
  std::string config{};
  /// Why an instance of a sweep could not be made.
  std::string error{};
  /// What `significance` and `backbone` find.
  std::vector<Comparisons> statistics{};
  std::optional<std::vector<Figures>> pairs{};
};

/// Indented, and valid even if a file name is not UTF-8.
std::string to_json(const Manifest& manifest);
std::string to_json(const Figures& figures);
/// A string as it is, nothing for what is undefined, and anything else as JSON.
std::string to_text(const Figure::Value& value);
/// The same for the figure of this name, if there is one.
inline std::string text_of(const Figures& figures, std::string_view name) {
  return to_text(value_of(figures, name));
}

/// What we look for in a JSON file that an earlier run may have written.
struct StoredManifest {
  /// The members that are not objects.
  Figures top;
  std::optional<Figures> options;
  std::optional<Figures> realised;
  std::optional<std::vector<std::string>> files;
  Figures hashes;
  Figures relative_paths;
};

/// Both refuse what is not JSON.
StoredManifest read_manifest(const std::string& path);
StoredManifest read_manifest(TextFile& file, std::string_view first_line);
/// Empty for a file that is missing, broken or not JSON.
StoredManifest manifest_if_any(const std::string& path);

}  // namespace lfrgen
