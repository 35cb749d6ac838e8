#pragma once

#include "core/formats/reading/graph_reader.hpp"
#include "lfr/communities/parameters.hpp"
#include "pipeline/options/settings.hpp"
#include "randomization/method.hpp"

// From settings to the library's own parameters. Nothing here checks feasibility.

namespace lfrgen {

class Session;

/// Seeds that we choose are below this, since spreadsheets keep 15 digits.
inline constexpr Count kSeedRange = 1'000'000'000'000'000;

DegreeParameters degree_model_of(const Settings& settings);
LfrParameters lfr_model_of(const Settings& settings);
Method method_of(const Settings& settings);
ReadOptions read_options_of(const Settings& settings);

/// The given seed, or a random one, which is announced.
Count seed_of(const Settings& settings, Session& session);

/// `--format`, or else what `path` says.
FileType file_type_of(const Settings& settings, std::string_view path);

}  // namespace lfrgen
