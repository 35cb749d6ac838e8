// Boost's parser of configs would change the meaning of released ones: it knows no quotes and no
// `key: value`, cuts a value at any `#`, and puts a section's name before its keys. Nor does it
// tell the line of an entry.

#include "pipeline/options/config.hpp"

#include "core/formats/text/words.hpp"
#include "core/options/numbers.hpp"
#include "pipeline/options/find_option.hpp"
#include "pipeline/options/record.hpp"

namespace lfrgen {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

std::string_view unquoted(std::string_view text) {
  const bool quoted = text.size() >= 2 && (text.front() == '"' || text.front() == '\'') &&
                      text.back() == text.front();
  return quoted ? text.substr(1, text.size() - 2) : text;
}

bool starts_comment(std::string_view line, std::size_t at) {
  const bool after_blank = at == 0 || line[at - 1] == ' ' || line[at - 1] == '\t';
  return after_blank && (line[at] == '#' || line[at] == ';');
}

/// Where the single quote at `open` is closed. It is an apostrophe unless the two enclose the
/// value.
std::size_t closing_quote(std::string_view line, std::size_t open) {
  const std::string_view key = trimmed(line.substr(0, open));
  const bool is_one_word = key.find_first_of(" \t=:") == kNowhere && key.size() < open;
  const std::size_t separator = key.find_first_of("=:");
  if (!is_one_word && (separator == kNowhere || separator + 1 < key.size())) return kNowhere;
  for (std::size_t at = open; (at = line.find('\'', at + 1)) != kNowhere;) {
    const std::size_t next = line.find_first_not_of(" \t", at + 1);
    if (next == kNowhere || starts_comment(line, next)) return at;
  }
  return kNowhere;
}

/// A comment starts at a `#` or `;` that follows a blank outside quotes.
std::string_view without_comment(std::string_view line) {
  line = trimmed(line);
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    quoted ^= line[i] == '"';
    if (quoted) continue;
    if (starts_comment(line, i)) return trimmed(line.substr(0, i));
    if (const std::size_t end = line[i] == '\'' ? closing_quote(line, i) : kNowhere;
        end != kNowhere)
      return line.substr(0, end + 1);
  }
  return line;
}

/// A key may have blanks if `=` follows it, but never a colon.
std::size_t end_of_key(std::string_view line) {
  const std::size_t equals = line.find('=');
  if (equals == kNowhere) return std::min(line.find_first_of(": \t"), line.size());
  const std::size_t colon = line.find(':');
  return colon < equals && !trimmed(line.substr(0, equals)).ends_with(':') ? colon : equals;
}

/// `key = value`, `key: value`, `key value`, or a switch alone.
Config::Entry parse_entry(std::string_view line, const OptionTable& table, const TextFile& file) {
  const std::size_t split = end_of_key(line);
  std::string_view value = trimmed(line.substr(std::min(split + 1, line.size())));
  if (value.starts_with(": ") || value.starts_with(":\t")) value = trimmed(value.substr(1));
  const std::string where = fmt::format("{}, line {}: ", file.name(), file.line_number());
  const Option& option = find_option(unquoted(trimmed(line.substr(0, split))), table, where);
  if (option.name == "config") file.reject("a config cannot include another");
  if (value.empty() && !option.binding->argument.empty())
    file.reject("{0} has no value. Write '{0} = {1}'", option.name, option.binding->argument);
  return {&option, value.empty() ? "true" : std::string(unquoted(value)), where};
}

/// The manifest in `file`, whose `first_line` has been read.
void add_manifest(TextFile& file, std::string_view first_line, const OptionTable& table,
                  Config& config) {
  const StoredManifest manifest = read_manifest(file, first_line);
  const Figure::Value format = value_of(manifest.top, "manifest_format");
  if (!manifest.options || format == Figure::Value())
    refuse("{} is JSON, but not a manifest of lfrgen. A config has lines 'key = value'",
           file.name());
  if (parse_count(to_text(format)) != kManifestFormat)
    refuse("{} is from a later version of lfrgen. Upgrade to read it", file.name());
  const std::string where = file.name() + ": ";
  const bool has_revision = table.find("revision") != nullptr;
  for (const auto& [name, value] :
       has_revision ? completed(*manifest.options) : *manifest.options) {
    const Option& option = find_option(name, table, where);
    if (!option.is(Option::kCircumstance))
      config.entries.push_back({&option, to_text(value), where});
  }
  config.is_manifest = true;
  config.hashes = manifest.hashes;
  config.relative_paths = manifest.relative_paths;
  config.output = text_of(*manifest.options, "output");
}

}  // namespace

Config read_config(const std::string& path, const OptionTable& table) {
  TextFile file(path);
  Config config{path};
  for (std::string_view line; next_content(file, line);) {
    line = without_comment(line);
    if (config.entries.empty() && line.starts_with('{')) {
      add_manifest(file, line, table, config);
      break;
    }
    if (line.empty() || (line.starts_with('[') && line.ends_with(']'))) continue;
    Config::Entry entry = parse_entry(line, table, file);
    for (const Config::Entry& earlier : config.entries) {
      if (earlier.option == entry.option && earlier.text != entry.text &&
          !entry.option->is(Option::kRepeats)) {
        file.reject("{} is set twice, to {} and {}. Remove one", entry.option->name,
                    excerpt(earlier.text), excerpt(entry.text));
      }
    }
    if (config.entries.size() > 1000) file.reject("there are too many settings for a config");
    config.entries.push_back(std::move(entry));
  }
  return config;
}

std::string config_line(std::string_view option, std::string_view value) {
  const std::string plain = fmt::format("{} = {}", option, value);
  if (value.empty() || (without_comment(plain) == plain && unquoted(trimmed(value)) == value))
    return plain + '\n';
  return fmt::format("{0} = {1}{2}{1}\n", option, value.find('"') == kNowhere ? '"' : '\'', value);
}

}  // namespace lfrgen
