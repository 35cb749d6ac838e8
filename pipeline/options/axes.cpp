#include "pipeline/options/axes.hpp"

#include <cmath>
#include <set>

#include "core/formats/text/fields.hpp"
#include "core/options/numbers.hpp"
#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

class AxisParser {
 public:
  AxisParser(const Setting& setting, const Option& option)
      : setting_(setting), binding_(*option.binding), axis_{option.name, {}} {}

  Axis parse(std::string_view text) {
    if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
    Fields items;
    items.split(text, ',');
    const bool unspaced = text.find(' ') == std::string_view::npos;
    if (unspaced && items.size() == 2 && items[0] == "0" && binding_.is_share &&
        items[1].find('.') == std::string_view::npos) {
      setting_.reject(
          "looks like a decimal comma. Write a point, or a space after the comma for a list");
    }
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (items[i].size() == 3 && items[i].starts_with('0') && parse_whole(items[i])) {
        setting_.reject(
            "has a thousands separator, but a comma makes a list. Write 10000 or 10_000");
      }
      add_item(items[i]);
    }
    if (axis_.values.empty()) setting_.reject("has no values");
    return axis_;
  }

 private:
  double number(std::string_view text) const {
    if (const auto real = parse_real(text)) return *real;
    if (const auto whole = parse_count(text)) return static_cast<double>(*whole);
    setting_.reject("is not a number, a list such as 0.1, 0.3, or a range such as 0.1:0.8:0.1");
  }

  void add_item(std::string_view item) {
    if (binding_.argument.ends_with("|auto") && lower_case(item) == "auto") return add_text("auto");
    // In a range of percentages, the last sign stands for all.
    const bool in_per_cent = binding_.argument.ends_with('%') && item.ends_with('%');
    std::string numbers(item);
    if (in_per_cent) std::erase(numbers, '%');
    add_numbers(numbers, in_per_cent ? "%" : "");
  }

  void add_numbers(std::string_view item, std::string_view unit) {
    Fields range;
    range.split(item, ':');
    if (item.find(':') == std::string_view::npos) return add(number(trimmed(item)), unit);
    if (range.size() != 3) setting_.reject("is not a range from:to:step");
    const double from = number(range[0]);
    const double step = number(range[2]);
    const double steps = std::floor((number(range[1]) - from) / step + 1e-9);
    if (!(steps >= 0 && steps < kMostInstances)) {
      setting_.reject(fmt::format(
          "does not reach its end in up to {} steps. A range is from:to:step", kMostInstances));
    }
    for (int i = 0; i <= steps; ++i) {
      const double value = from + i * step;
      add(std::abs(value) < 1e-9 * std::abs(step) ? 0 : value, unit);
    }
  }

  /// Twelve digits hide the binary error of a decimal step.
  void add(double value, std::string_view unit) { add_text(fmt::format("{:.12g}{}", value, unit)); }

  void add_text(std::string text) {
    if (axis_.values.size() == kMostInstances) setting_.reject("has too many values");
    if (seen_.insert(text).second) axis_.values.push_back(std::move(text));
  }

  const Setting& setting_;
  const Binding& binding_;
  Axis axis_;
  std::set<std::string> seen_;
};

}  // namespace

std::vector<Axis> axes_of(const Settings& settings, const OptionTable& table) {
  std::vector<Axis> axes;
  for (const Option& option : table.rows) {
    const Setting* const setting =
        option.is(Option::kSweeps) ? settings.find(option.name) : nullptr;
    if (setting != nullptr && setting->text.find_first_of(",:") != std::string::npos)
      axes.push_back(AxisParser(*setting, option).parse(setting->text));
  }
  return axes;
}

}  // namespace lfrgen
