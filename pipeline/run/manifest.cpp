#include "pipeline/run/manifest.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "core/formats/text/text_file.hpp"
#include "pipeline/run/session.hpp"

namespace lfrgen {
namespace {

template <class Enum>
void add_choice(Json& options, const char* name, Enum value) {
  options[name] = choice_name(name, static_cast<std::size_t>(value));
}

double milliseconds(double seconds) { return std::round(seconds * 1000) / 1000; }

Json parse_rest(TextFile& file, std::string text) {
  for (std::string_view line; file.next_line(line);) {
    (text += '\n') += line;
    if (text.size() > 16 * kMiB) file.reject("the file is too large for a manifest");
  }
  const auto limit_depth = [&](int depth, Json::parse_event_t, const Json&) {
    if (depth > 16) refuse("{} is nested too deeply for a manifest", file.name());
    return true;
  };
  try {
    return Json::parse(text, limit_depth);
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    refuse("{} is not valid JSON: {}", file.name(), what.substr(what.find(' ') + 1, 200));
  }
}

}  // namespace

std::string_view version() { return LFRGEN_VERSION; }

Json new_manifest(Command command) {
  return {{"program", "lfrgen"},
          {"version", version()},
          {"manifest_format", kManifestFormat},
          {"command", spec_of(command).name},
          {"options", Json::object()}};
}

void describe(const DegreeParameters& model, Json& options) {
  options["nodes"] = model.nodes;
  if (model.given) return;
  if (model.average) options["average-degree"] = *model.average;
  if (model.min) options["min-degree"] = *model.min;
  options["max-degree"] = model.largest();
  options["degree-exponent"] = model.exponent;
}

void describe(const LfrParameters& model, Json& options) {
  describe(model.degrees, options);
  options["mixing"] = model.mixing.mu;
  add_choice(options, "mixing-rule", model.mixing.rule);
  if (!model.given_sizes) {
    options["min-community"] = model.smallest_community();
    options["max-community"] = model.max_community.value_or(0);
    options["community-exponent"] = model.community_exponent;
  }
  options["overlapping-nodes"] = model.overlapping_nodes;
  options["memberships"] = model.memberships;
}

void describe(const Method& method, Count seed, Command command, Json& options) {
  if (command != kRandomize) add_choice(options, "start", method.start);
  options["algorithm"] = method.algorithm->name;
  if (method.algorithm->trades()) add_choice(options, "trades", method.trades);
  options["rounds"] = method.rounds;
  options["seed"] = seed;
}

void describe(const Resources& resources, Json& options) {
  options["threads"] = resources.threads;
  options["memory"] = resources.memory;
  options["scratch"] = resources.scratch;
}

Json figures_of(const DegreeSequence& degrees) {
  const double average =
      degrees.nodes() == 0 ? 0 : static_cast<double>(degrees.ends()) / degrees.nodes();
  return {{"nodes", degrees.nodes()},
          {"edges", degrees.edges()},
          {"min_degree", degrees.min()},
          {"max_degree", degrees.max()},
          {"average_degree", average}};
}

void add_costs(const Run& run, Json& manifest) {
  Count read = 0;
  Count written = 0;
  Json stages = Json::array();
  for (const Stage& stage : run.stages()) {
    const StageProgress progress = stage.snapshot();
    read += stage.scratch().bytes_read();
    written += stage.scratch().bytes_written();
    stages.push_back({{"name", progress.name},
                      {"seconds", milliseconds(progress.seconds)},
                      {"stxxl_bytes_read", stage.scratch().bytes_read()},
                      {"stxxl_bytes_written", stage.scratch().bytes_written()}});
  }
  manifest["stages"] = stages;
  manifest["seconds"] = milliseconds(run.seconds());
  manifest["io"] = {{"stxxl_bytes_read", read},
                    {"stxxl_bytes_written", written},
                    {"peak_scratch_bytes", run.space().peak_bytes()}};
}

std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json read_json(const std::string& path) {
  TextFile file(path);
  return parse_rest(file, "");
}

bool is_circumstance(std::string_view option) {
  return option == "threads" || option == "memory" || option == "scratch" || option == "output";
}

std::vector<ConfigEntry> read_manifest_options(TextFile& file, std::string_view first_line,
                                               Command command) {
  const Json manifest = parse_rest(file, std::string(first_line));
  if (!manifest.contains("options") || !manifest["options"].is_object() ||
      !manifest.contains("manifest_format")) {
    refuse("{} is JSON, but not a manifest of lfrgen. A config has lines 'key = value'",
           file.name());
  }
  if (manifest["manifest_format"] != kManifestFormat)
    refuse("{} is from a later version of lfrgen. Upgrade to read it", file.name());
  const std::string where = file.name() + ": ";
  std::vector<ConfigEntry> entries;
  for (const auto& [key, value] : manifest["options"].items()) {
    if (is_circumstance(key)) continue;
    const std::string name(find_option(key, command, where).name);
    entries.push_back({name, value.is_string() ? value.get<std::string>() : value.dump(), where});
  }
  return entries;
}

}  // namespace lfrgen
