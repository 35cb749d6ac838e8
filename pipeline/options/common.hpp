#pragma once

#include "core/formats/community_layout.hpp"
#include "core/options/arguments.hpp"
#include "pipeline/run/resources.hpp"

// The options that say where a job runs, and where its results go.

namespace lfrgen {

struct ConfigFile {
  std::optional<std::string> path;
};

struct Output {
  std::optional<std::string> path;
  std::optional<FileType> format;
  bool force = false;
  bool shards = false;
  std::optional<CommunityLayout> community_format;
  std::optional<std::string> manifest;
};

struct Printing {
  bool quiet = false;
  bool json = false;
};

/// ConfigFile. A command that lists it reads configs and replays manifests.
extern const OptionGroup kConfigOptions;
/// Allowance.
extern const OptionGroup kResourceOptions;
/// Output: the first has the path, the format and --force.
extern const OptionGroup kOutputOptions;
extern const OptionGroup kShardOptions;
extern const OptionGroup kCommunityFormatOptions;
extern const OptionGroup kManifestOptions;
/// Printing.
extern const OptionGroup kJsonOptions;
extern const OptionGroup kQuietOptions;

/// The path of one sample: `{}` in the value of --output stands for its index.
std::string sample_path(std::string output, std::string_view index);

/// Those that the options allow. Collective.
Resources resources_of(const Arguments& arguments, Team& team = Team::alone());

}  // namespace lfrgen
