#include "pipeline/commands/null_tests/comparison_tables.hpp"

#include <fmt/format.h>

#include <cmath>

#include "pipeline/commands/steps/tables.hpp"

namespace lfrgen {
namespace {

constexpr std::size_t kMostPoints = 16;

/// The first and the last cell are words, and the others numbers.
using Line = std::array<std::string, 9>;

/// Counts are shown whole.
std::string number(const Figures& row, std::string_view key, int digits) {
  const Figure::Value value = value_of(row, key);
  const double* const real = std::get_if<double>(&value);
  if (real == nullptr) return "-";
  const bool is_large = std::abs(*real) >= std::pow(10.0, digits - 1) && std::abs(*real) < 1e15;
  return is_large ? fmt::format("{:.0f}", *real) : fmt::format("{:.{}g}", *real, digits);
}

Line line_of(std::string_view name, const Figures& row) {
  const Figure::Value point = value_of(row, "point");
  std::string title(name);
  if (point != Figure::Value())
    title += (std::holds_alternative<Count>(point) ? " above " : " ") + to_text(point);
  std::string words = text_of(row, "in_words");
  if (const std::string remark = text_of(row, "remark"); !remark.empty())
    words += (words.empty() ? "" : ": ") + remark;
  return {title,
          number(row, "observed", 6),
          number(row, "mean", 6),
          number(row, "sd", 3),
          number(row, "low_95", 6),
          number(row, "high_95", 6),
          number(row, "z", 3),
          number(row, "p_two_sided", 3),
          words};
}

std::string aligned(std::span<const Line> lines) {
  std::array<std::size_t, std::tuple_size_v<Line>> widths{};
  for (const Line& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], line[i].size());
  }
  std::string text;
  for (const Line& line : lines) {
    text += fmt::format("{:<{}}", line.front(), widths.front());
    for (std::size_t i = 1; i + 1 < line.size(); ++i)
      text += fmt::format("  {:>{}}", line[i], widths[i]);
    text += fmt::format("  {}\n", line.back());
  }
  return text;
}

}  // namespace

std::string comparison_table(std::span<const Comparisons> all, bool shows_all) {
  std::vector<Line> lines{{"statistic", "observed", "null mean", "null sd", "2.5%", "97.5%", "z",
                           "two-sided p", "the observed value is"}};
  std::string notes;
  for (const Comparisons& own : all) {
    const std::size_t size = own.rows.size();
    const std::size_t shown = shows_all ? size : std::min(size, kMostPoints);
    for (std::size_t i = 0; i < shown; ++i)
      lines.push_back(
          line_of(own.name, own.rows[shown == size ? i : i * (size - 1) / (shown - 1)]));
    if (shown < size)
      notes += fmt::format(
          "\n{0} has {1} points, of which {2} are shown. --statistic {0} or --csv shows all",
          own.name, size, shown);
  }
  return aligned(lines) + (notes.empty() ? "" : notes + '\n');
}

std::string comparison_csv(std::span<const Comparisons> all) {
  std::vector<Figures> rows;
  for (const Comparisons& own : all) {
    for (const Figures& row : own.rows) {
      Figures& line = rows.emplace_back(Figures{{"statistic", std::string(own.name)}});
      if (!own.has_points) line.push_back({"point", {}});
      line.insert(line.end(), row.begin(), row.end());
    }
  }
  return csv_table(rows);
}

}  // namespace lfrgen
