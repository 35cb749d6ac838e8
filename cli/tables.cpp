#include "cli/tables.hpp"

#include <nlohmann/json.hpp>

#include "core/support/error_text.hpp"
#include "pipeline/run/manifest.hpp"

namespace lfrgen {
namespace {

std::string words(std::string key) {
  std::replace(key.begin(), key.end(), '_', ' ');
  return key;
}

std::string cell(const Json& value) {
  if (value.is_null()) return "undefined";
  if (value.is_number_float()) return fmt::format("{:.6g}", value.get<double>());
  return value.is_string() ? value.get<std::string>() : value.dump();
}

}  // namespace

std::string summary_table(const std::string& manifest) {
  const Json json = Json::parse(manifest);
  if (!json.contains("requested")) return "";
  std::string text = fmt::format("\n{:<18} {:>12} {:>12}\n", "", "requested", "realised");
  for (const auto& [key, value] : json["realised"].items()) {
    text += fmt::format("{:<18} {:>12} {:>12}\n", words(key),
                        cell(json["requested"].value(key, Json(""))), cell(value));
  }
  std::string adjusted;
  for (const auto& [key, value] : json["adjustments"].items()) {
    if (value != 0)
      adjusted +=
          fmt::format("{} {} {}", adjusted.empty() ? "adjusted:" : ",", words(key), cell(value));
  }
  return adjusted.empty() ? text : text + adjusted + '\n';
}

std::string plan_table(const std::string& manifest) {
  const Json json = Json::parse(manifest);
  std::string text;
  for (const auto& [key, value] : json["options"].items()) {
    for (const Json& item : value.is_array() ? value : Json::array({value})) {
      text += fmt::format(
          "{} = {}\n", key,
          key == "memory" ? format_bytes(item) : (item.is_number() ? item.dump() : cell(item)));
    }
  }
  text += '\n';
  for (const Json& name : json.value("instances", Json::array()))
    text += fmt::format("# instance {}\n", cell(name));
  const Json& expected = json["expected"];
  return text + fmt::format(
                    "# expected edges          {}\n"
                    "# expected memory         {} (the least budget is {})\n"
                    "# expected scratch space  {}\n"
                    "# expected output size    {} before any compression\n",
                    cell(expected["edges"]), format_bytes(expected["memory_bytes"]),
                    format_bytes(expected["least_memory_bytes"]),
                    format_bytes(expected["scratch_bytes"]),
                    format_bytes(expected["output_bytes"]));
}

std::string stats_table(const std::string& figures) {
  const Json json = Json::parse(figures);
  std::string text;
  for (const auto& [key, value] : json.items())
    text += fmt::format("{:<15} {:>14}\n", words(key), cell(value));
  return text;
}

}  // namespace lfrgen
