#include "pipeline/run/manifest.hpp"

#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "core/formats/text/text_file.hpp"
#include "core/options/inputs.hpp"
#include "core/support/api_types.hpp"

namespace lfrgen {
namespace {

using Json = nlohmann::ordered_json;

constexpr const char* kPathsKey = "input_relative_paths";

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

Json json_of(const Figure::Value& value) {
  if (const auto* count = std::get_if<Count>(&value)) return *count;
  if (const auto* real = std::get_if<double>(&value)) return *real;
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* list = std::get_if<std::vector<std::string>>(&value)) return *list;
  if (const auto* list = std::get_if<std::vector<double>>(&value)) return *list;
  return nullptr;
}

Json json_of(const Figures& figures) {
  Json object = Json::object();
  for (const Figure& figure : figures) object[figure.name] = json_of(figure.value);
  return object;
}

Json json_of(const Comparisons& statistic) {
  Json object{{"meaning", statistic.meaning}};
  for (const Figures& row : statistic.rows) {
    for (const auto& [name, value] : row)
      (statistic.has_points ? object[name].emplace_back() : object[name]) = json_of(value);
  }
  return object;
}

Figures figures_of(const Expected& expected) {
  return {{"edges", expected.edges},
          {"least_memory_bytes", expected.least_memory_bytes},
          {"memory_bytes", expected.memory_bytes},
          {"scratch_bytes", expected.scratch_bytes},
          {"output_bytes", expected.output_bytes}};
}

void add_costs(const Costs& costs, Json& manifest) {
  Count read = 0;
  Count written = 0;
  Json stages = Json::array();
  for (const Costs::OfPhase& phase : costs.phases) {
    read += phase.bytes_read;
    written += phase.bytes_written;
    stages.push_back(json_of(Figures{{"name", phase.name},
                                     {"seconds", milliseconds(phase.seconds)},
                                     {"stxxl_bytes_read", phase.bytes_read},
                                     {"stxxl_bytes_written", phase.bytes_written}}));
  }
  manifest["stages"] = stages;
  manifest["seconds"] = milliseconds(costs.seconds);
  manifest["io"] = json_of(Figures{{"stxxl_bytes_read", read},
                                   {"stxxl_bytes_written", written},
                                   {"peak_scratch_bytes", costs.peak_scratch_bytes}});
  for (const Figures& process : costs.processes) manifest["processes"].push_back(json_of(process));
}

std::string dumped(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

Figure::Value value_in(const Json& json) {
  if (json.is_number_unsigned()) return json.get<Count>();
  if (json.is_number()) return json.get<double>();
  return json.is_string() ? json.get<std::string>() : dumped(json, -1);
}

Figures figures_in(const Json& object) {
  Figures figures;
  for (const auto& [name, value] : object.items()) {
    if (!value.is_object()) figures.push_back({name, value_in(value)});
  }
  return figures;
}

std::optional<Figures> section_of(const Json& manifest, const char* name) {
  const auto section = manifest.find(name);
  if (section == manifest.end() || !section->is_object()) return std::nullopt;
  return figures_in(*section);
}

std::optional<std::vector<std::string>> files_of(const Json& manifest) {
  const auto files = manifest.find("files");
  if (files == manifest.end() || !files->is_array()) return std::nullopt;
  std::vector<std::string> names;
  for (const Json& name : *files) {
    if (!name.is_string()) return std::nullopt;
    names.push_back(name.get<std::string>());
  }
  return names;
}

}  // namespace

std::string_view version() { return LFRGEN_VERSION; }

std::string to_json(const Manifest& manifest) {
  Json json = json_of(Figures{{"program", "lfrgen"},
                              {"version", std::string(version())},
                              {"manifest_format", kManifestFormat},
                              {"command", std::string(manifest.command)}});
  const auto add = [&](const char* name, const Figures& figures) {
    if (!figures.empty()) json[name] = json_of(figures);
  };
  json["options"] = json_of(manifest.options);
  add(kHashesKey, manifest.hashes);
  add(kPathsKey, manifest.relative_paths);
  add("requested", manifest.requested);
  if (manifest.expected) add("expected", figures_of(*manifest.expected));
  add("realised", manifest.realised);
  add("adjustments", manifest.adjustments);
  for (const Figures& layer : manifest.chosen) json["chosen"].push_back(json_of(layer));
  if (!manifest.files.empty()) json["files"] = manifest.files;
  if (manifest.costs) add_costs(*manifest.costs, json);
  if (!manifest.instances.empty()) json["instances"] = manifest.instances;
  for (const Figures& instance : manifest.plan) json["plan"].push_back(json_of(instance));
  if (manifest.made) json["made"] = *manifest.made;
  if (!manifest.config.empty()) json["config"] = manifest.config;
  if (!manifest.error.empty()) json["error"] = manifest.error;
  for (const Comparisons& statistic : manifest.statistics)
    json["statistics"][std::string(statistic.name)] = json_of(statistic);
  if (manifest.pairs) {
    Json& pairs = json["pairs"] = Json::array();
    for (const Figures& pair : *manifest.pairs) pairs.push_back(json_of(pair));
  }
  return dumped(json, 2) + '\n';
}

std::string to_json(const Figures& figures) { return dumped(json_of(figures), 2) + '\n'; }

std::string to_text(const Figure::Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  return std::holds_alternative<std::monostate>(value) ? "" : dumped(json_of(value), -1);
}

StoredManifest read_manifest(TextFile& file, std::string_view first_line) {
  const Json json = parse_rest(file, std::string(first_line));
  if (!json.is_object()) return {};
  return {figures_in(json),
          section_of(json, "options"),
          section_of(json, "realised"),
          files_of(json),
          section_of(json, kHashesKey).value_or(Figures()),
          section_of(json, kPathsKey).value_or(Figures())};
}

StoredManifest read_manifest(const std::string& path) {
  TextFile file(path);
  return read_manifest(file, "");
}

StoredManifest manifest_if_any(const std::string& path) {
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) return {};
  try {
    return read_manifest(path);
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace lfrgen
