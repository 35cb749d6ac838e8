#include "core/formats/text/layout.hpp"

namespace lfrgen {
namespace {

/// Each costs a pass over every row.
constexpr std::size_t kMostSpacers = 32;

/// The delimiter under which most lines start with whole numbers; failing that, the first that
/// splits most lines. Blanks come last, since names may contain them.
char find_delimiter(const std::vector<std::string_view>& lines, std::size_t columns) {
  Fields fields;
  const auto count = [&](char delimiter, auto test) {
    return static_cast<std::size_t>(std::count_if(
        lines.begin(), lines.end(),
        [&](std::string_view line) { return fields.split(line, delimiter) && test(); }));
  };
  const auto whole_numbers = [&] {
    return parse_whole(fields[0]) && (columns < 2 || parse_whole(fields[1]));
  };
  char best = kBlanks;
  std::size_t most = 0;
  for (const char delimiter : {kBlanks, ';', ',', '|'}) {
    // "1,0" is a number too, but a line in which a comma splits numbers is the likelier reading.
    const std::size_t numeric = 2 * count(delimiter, whole_numbers) + count(delimiter, [&] {
                                  return whole_numbers() && fields.size() > 1;
                                });
    if (numeric > most) best = delimiter;
    most = std::max(most, numeric);
  }
  if (most >= 3 * lines.size() / 2 && best != kBlanks) return best;
  // Tabs keep empty cells and the spaces in a header apart, where they split all lines as blanks
  // do.
  const auto splits = [&] { return fields.size() >= 2; };
  if (most > 0 && most >= lines.size()) {
    return count('\t', whole_numbers) >= count(kBlanks, whole_numbers) && count('\t', splits) > 0 &&
                   best == kBlanks
               ? '\t'
               : best;
  }
  // Between blanks, names in quotes may have any of the others.
  const bool quotes_fit_blanks =
      count(kBlanks, [&] { return !fields.had_stray_quote(); }) == lines.size();
  const auto splits_cleanly = [&] {
    return splits() && !(quotes_fit_blanks && fields.had_stray_quote());
  };
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    if (2 * count(delimiter, splits_cleanly) > lines.size()) return delimiter;
  }
  return best;
}

}  // namespace

Layout::Layout(const TextFile::Sample& sample, std::size_t columns, Choice header,
               std::optional<char> delimiter)
    : declared_(!sample.lines.empty() && sample.lines[0].size() == 5 &&
                sample.lines[0].starts_with("sep=")) {
  std::vector<std::string_view> lines = sample.content();
  if (declared_) {
    delimiter = sample.lines[0].back();
    lines.erase(lines.begin());
  }
  delimiter_ = delimiter ? *delimiter : find_delimiter(lines, columns);
  for (const std::string_view text : lines) {
    if (Fields row; row.split(text, delimiter_) && row.size() > 0) rows_.push_back(std::move(row));
  }
  if (columns > 0) find_spacers();
  for (Fields& row : rows_) remove_spacers(row);
  headings_ = find_headings(rows_, columns, header);
  if (!headings_.header) return;
  for (const std::string& name : rows_[*headings_.header]) header_.push_back(lower_case(name));
}

// A title may stand in one.
void Layout::find_spacers() {
  if (rows_.empty()) return;
  std::size_t filled = 0;
  for (std::size_t i = 0; i + 1 < std::min(rows_.back().size(), kMostSpacers) && filled < 2; ++i) {
    const auto lacks = [&](const Fields& row) { return row[i].empty() || row.size() == 1; };
    const bool empty = std::all_of(rows_.begin(), rows_.end(), lacks);
    if (empty) spacers_.insert(spacers_.begin(), i);
    filled += empty ? 0 : 1;
  }
}

bool Layout::remove_spacers(Fields& row) const {
  if (row.size() == 1) return true;
  for (const std::size_t column : spacers_) {
    if (!row[column].empty() && !named_ends()) return false;
    row.erase(column);
  }
  return true;
}

std::optional<std::size_t> Layout::column(std::initializer_list<std::string_view> names) const {
  const auto found = std::find_first_of(header_.begin(), header_.end(), names.begin(), names.end());
  if (found == header_.end()) return std::nullopt;
  return found - header_.begin();
}

}  // namespace lfrgen
