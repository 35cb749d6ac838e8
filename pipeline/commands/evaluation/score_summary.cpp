#include "pipeline/commands/evaluation/score_summary.hpp"

#include <numeric>

#include "analysis/scores/scores.hpp"
#include "core/formats/text/fields.hpp"
#include "pipeline/commands/evaluation/score_table.hpp"
#include "pipeline/commands/steps/tables.hpp"

namespace lfrgen {
namespace {

using Line = std::vector<std::string>;

/// A spreadsheet may have respelled a number.
std::string parameter_of(const Figures& row, const std::string& name) {
  const std::string cell = text_of(row, name);
  const std::optional<double> number = parse_decimal(cell);
  return number ? fmt::format("{:.12g}", *number) : cell;
}

/// Those that the folders' names have, and so not the defaults that follow from them.
Line swept_among(std::span<const std::string> parameters, std::span<const Figures> rows) {
  Line swept;
  for (const std::string& parameter : parameters) {
    std::string option = '_' + parameter + '-';
    std::replace(option.begin() + 1, option.end(), '_', '-');
    if (std::any_of(rows.begin(), rows.end(), [&](const Figures& row) {
          return ('_' + text_of(row, "folder")).find(option) != std::string::npos;
        }))
      swept.push_back(parameter);
  }
  return swept;
}

/// The usual ones are those for partitions if every row has them, and otherwise those for covers.
Line shown_scores(std::span<const Figures> rows, bool shows_all) {
  const bool has_covers = std::any_of(rows.begin(), rows.end(), [](const Figures& row) {
    return !text_of(row, "onmi").empty() && text_of(row, "nmi").empty();
  });
  const ScoreSet usual = has_covers ? kCoverScores : kPartitionScores;
  const auto names = (shows_all ? kPartitionScores | kCoverScores : usual).names();
  Line shown;
  for (const std::string& column : columns_of(rows)) {
    const auto is_of = [&](std::string_view name) {
      return column == name || column.ends_with(fmt::format("_{}", name));
    };
    if (std::any_of(names.begin(), names.end(), is_of) || (shows_all && is_of("modularity")))
      shown.push_back(column);
  }
  return shown;
}

std::string mean_and_spread(std::span<const Figures* const> rows, const std::string& column) {
  std::vector<double> values;
  for (const Figures* row : rows) {
    if (const auto value = parse_decimal(text_of(*row, column))) values.push_back(*value);
  }
  if (values.empty()) return "-";
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  if (values.size() == 1) return fmt::format("{:.3f}", mean);
  return fmt::format("{:.3f}±{:.3f}", mean, std::sqrt(squares / (count - 1)));
}

std::string aligned(std::span<const Line> lines) {
  std::vector<std::size_t> widths(lines.front().size(), 0);
  for (const Line& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      const auto starts_letter = [](char c) { return (c & 0xc0) != 0x80; };
      widths[i] = std::max<std::size_t>(widths[i], std::ranges::count_if(line[i], starts_letter));
    }
  }
  std::string text;
  for (const Line& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i)
      text += fmt::format("{:>{}}{}", line[i], widths[i], i + 1 < line.size() ? "  " : "\n");
  }
  return text;
}

/// The runs of one method at one point.
struct Sample {
  const Figures* first;
  Count runs = 0;
  std::vector<const Figures*> complete{};
};

std::vector<Sample> samples_of(std::span<const Figures> rows,
                               std::span<const std::string> parameters) {
  std::map<Line, std::size_t> places;
  std::vector<Sample> samples;
  for (const Figures& row : rows) {
    if (text_of(row, "status") == kOutdated) continue;
    Line key{text_of(row, "method")};
    for (const std::string& name : parameters) key.push_back(parameter_of(row, name));
    const auto [place, is_new] = places.try_emplace(std::move(key), samples.size());
    if (is_new) samples.push_back({&row});
    ++samples[place->second].runs;
    if (text_of(row, "status") == kComplete) samples[place->second].complete.push_back(&row);
  }
  return samples;
}

}  // namespace

std::string score_summary(std::span<const Figures> rows, std::span<const std::string> parameters,
                          bool shows_all) {
  const Line swept = swept_among(parameters, rows);
  Line figures = shown_scores(rows, shows_all);
  figures.emplace_back("seconds");
  std::vector<Line> lines{swept};
  lines[0].insert(lines[0].end(), {"method", "runs"});
  lines[0].insert(lines[0].end(), figures.begin(), figures.end());
  for (const auto& [first, runs, complete] : samples_of(rows, parameters)) {
    Line& line = lines.emplace_back();
    for (const std::string& name : swept) line.push_back(parameter_of(*first, name));
    line.push_back(text_of(*first, "method"));
    line.push_back(complete.size() == runs ? std::to_string(runs)
                                           : fmt::format("{}/{}", complete.size(), runs));
    for (const std::string& name : figures) line.push_back(mean_and_spread(complete, name));
  }
  return aligned(lines);
}

}  // namespace lfrgen
