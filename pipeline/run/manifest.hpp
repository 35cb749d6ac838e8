#pragma once

#include <nlohmann/json_fwd.hpp>

#include "lfr/communities/parameters.hpp"
#include "pipeline/options/option_parser.hpp"
#include "randomization/method.hpp"

// The JSON record of a run. docs/formats.md describes it.

namespace lfrgen {

class Run;
class TextFile;
struct Resources;

using Json = nlohmann::ordered_json;

/// The version of the manifest's layout.
inline constexpr int kManifestFormat = 1;

/// The program, its version and the command.
Json new_manifest(Command command);

/// These add resolved options under their own names.
void describe(const DegreeParameters& model, Json& options);
void describe(const LfrParameters& model, Json& options);
void describe(const Method& method, Count seed, Command command, Json& options);
void describe(const Resources& resources, Json& options);

/// The nodes, edges and degrees of a graph.
Json figures_of(const DegreeSequence& degrees);

/// Adds the time and the STXXL traffic of the run and of each stage.
void add_costs(const Run& run, Json& manifest);

/// Indented, and valid even if a file name is not UTF-8.
std::string to_text(const Json& json);

/// A JSON file; refuses anything else.
Json read_json(const std::string& path);

/// Whether an option is about where and with what a job runs, and not about its result.
bool is_circumstance(std::string_view option);

/// The options that decide the result of the manifest in `file`, whose `first_line` has been read.
std::vector<ConfigEntry> read_manifest_options(TextFile& file, std::string_view first_line,
                                               Command command);

}  // namespace lfrgen
