#include "pipeline/commands/steps/tables.hpp"

#include "core/formats/text/fields.hpp"
#include "core/support/error_text.hpp"
#include "pipeline/options/record.hpp"

namespace lfrgen {
namespace {

std::string words(std::string key) {
  std::replace(key.begin(), key.end(), '_', ' ');
  return key;
}

std::string cell(const Figure::Value& value, std::string_view if_undefined = "undefined") {
  if (std::holds_alternative<std::monostate>(value)) return std::string(if_undefined);
  const auto* const real = std::get_if<double>(&value);
  return real != nullptr ? fmt::format("{:.6g}", *real) : to_text(value);
}

std::string summary_table(const Manifest& manifest) {
  if (manifest.requested.empty()) return "";
  std::size_t width = 19;
  for (const Figure& figure : manifest.realised) width = std::max(width, figure.name.size());
  std::string text = fmt::format("\n{:<{}} {:>12} {:>12}\n", "", width, "requested", "realised");
  for (const auto& [key, value] : manifest.realised)
    text += fmt::format("{:<{}} {:>12} {:>12}\n", words(key), width,
                        cell(value_of(manifest.requested, key), ""), cell(value));
  std::string adjusted;
  for (const auto& [key, value] : manifest.adjustments) {
    if (value != Figure::Value(Count{0}))
      adjusted +=
          fmt::format("{} {} {}", adjusted.empty() ? "adjusted:" : ",", words(key), cell(value));
  }
  return adjusted.empty() ? text : text + adjusted + '\n';
}

std::string line_of_cells(std::span<const std::string> names,
                          FunctionRef<std::string(const std::string&)> cell_of) {
  std::string text;
  for (const std::string& name : names) {
    if (const std::string own = cell_of(name); !own.empty()) append_cell(text, own);
    text += &name == &names.back() ? '\n' : ',';
  }
  return text;
}

}  // namespace

Result result_of(const Manifest& manifest) {
  return {.json = to_json(manifest), .summary = summary_table(manifest)};
}

std::string plan_table(const Manifest& manifest) {
  std::string text = config_text(manifest.options) + '\n';
  for (const std::string& name : manifest.instances) text += fmt::format("# instance {}\n", name);
  const Expected& expected = manifest.expected.value();
  return text + fmt::format(
                    "# expected edges          {}\n"
                    "# expected memory         {} (the least budget is {})\n"
                    "# expected scratch space  {}\n"
                    "# expected output size    {} before any compression\n",
                    expected.edges, format_bytes(expected.memory_bytes),
                    format_bytes(expected.least_memory_bytes), format_bytes(expected.scratch_bytes),
                    format_bytes(expected.output_bytes));
}

std::string stats_table(const Figures& figures) {
  std::size_t width = 15;
  for (const Figure& figure : figures) width = std::max(width, figure.name.size());
  std::string text;
  for (const auto& [key, value] : figures)
    text += fmt::format("{:<{}} {:>14}\n", words(key), width, cell(value));
  return text;
}

std::vector<std::string> columns_of(std::span<const Figures> rows) {
  std::vector<std::string> names;
  for (const Figures& row : rows) {
    auto next = names.begin();
    for (const Figure& figure : row) {
      auto found = std::find(next, names.end(), figure.name);
      if (found == names.end()) found = std::find(names.begin(), names.end(), figure.name);
      next = (found == names.end() ? names.insert(next, figure.name) : found) + 1;
    }
  }
  return names;
}

std::string csv_headings(std::span<const std::string> names) {
  return line_of_cells(names, [](const std::string& name) { return name; });
}

std::string csv_line(std::span<const std::string> names, const Figures& row) {
  return line_of_cells(names, [&](const std::string& name) { return text_of(row, name); });
}

std::string csv_table(std::span<const Figures> rows) {
  const std::vector<std::string> names = columns_of(rows);
  std::string text = csv_headings(names);
  for (const Figures& row : rows) text += csv_line(names, row);
  return text;
}

}  // namespace lfrgen
