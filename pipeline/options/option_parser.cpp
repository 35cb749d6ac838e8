#include "pipeline/options/option_parser.hpp"

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <sstream>

#include "core/formats/text/words.hpp"
#include "core/options/numbers.hpp"
#include "pipeline/options/record.hpp"
#include "pipeline/run/manifest.hpp"

namespace lfrgen {
namespace {

namespace po = boost::program_options;

constexpr unsigned kHelpWidth = 100;

po::options_description description_of(Command command) {
  po::options_description all(kHelpWidth);
  const std::span<const OptionSpec> table = option_table(command);
  for (auto option = table.begin(); option != table.end();) {
    const std::string_view title = option->group;
    po::options_description group(std::string(title), kHelpWidth, 70);
    for (; option != table.end() && option->group == title; ++option) {
      const std::string name = std::string(option->name) + (option->name == "output" ? ",o" : "");
      const std::string& help = option->help;
      if (option->binding->argument.empty()) {
        group.add_options()(name.c_str(), help.c_str());
      } else {
        group.add_options()(name.c_str(),
                            po::value<std::string>()->value_name(option->binding->argument),
                            help.c_str());
      }
    }
    all.add(group);
  }
  return all;
}

std::string_view unquoted(std::string_view text) {
  const bool quoted = text.size() >= 2 && (text.front() == '"' || text.front() == '\'') &&
                      text.back() == text.front();
  return quoted ? text.substr(1, text.size() - 2) : text;
}

/// A comment starts at a `#` or `;` that follows a blank outside quotes.
std::string_view without_comment(std::string_view line) {
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    quoted ^= line[i] == '"';
    const bool after_blank = i == 0 || line[i - 1] == ' ' || line[i - 1] == '\t';
    if (!quoted && after_blank && (line[i] == '#' || line[i] == ';'))
      return trimmed(line.substr(0, i));
  }
  return trimmed(line);
}

/// `key = value`, `key: value`, `key value`, or a switch alone.
ConfigEntry parse_entry(std::string_view line, Command command, const TextFile& file) {
  std::size_t split = line.find('=');
  if (split == std::string_view::npos) split = std::min(line.find_first_of(": \t"), line.size());
  std::string_view value = trimmed(line.substr(std::min(split + 1, line.size())));
  if (value.starts_with(": ")) value = trimmed(value.substr(1));
  const std::string where = fmt::format("{}, line {}: ", file.name(), file.line_number());
  const OptionSpec& option = find_option(unquoted(trimmed(line.substr(0, split))), command, where);
  if (option.name == "config") file.reject("a config cannot include another");
  if (value.empty() && !option.binding->argument.empty())
    file.reject("{0} has no value. Write '{0} = {1}'", option.name, option.binding->argument);
  return {&option, value.empty() ? "true" : std::string(unquoted(value)), where};
}

/// The options that decide the result of the manifest in `file`, whose `first_line` has been read.
Config read_manifest_options(TextFile& file, std::string_view first_line, Command command) {
  const StoredManifest manifest = read_manifest(file, first_line);
  const Figure::Value format = value_of(manifest.top, "manifest_format");
  if (!manifest.options || format == Figure::Value())
    refuse("{} is JSON, but not a manifest of lfrgen. A config has lines 'key = value'",
           file.name());
  if (parse_count(to_text(format)) != kManifestFormat)
    refuse("{} is from a later version of lfrgen. Upgrade to read it", file.name());
  const std::string where = file.name() + ": ";
  std::vector<ConfigEntry> entries;
  for (const auto& [name, value] : completed(*manifest.options)) {
    const OptionSpec& option = find_option(name, command, where);
    if (!option.is(OptionSpec::kCircumstance)) entries.push_back({&option, to_text(value), where});
  }
  return {entries, true, manifest.hashes};
}

}  // namespace

Options parse_command_line(const std::vector<std::string>& words, Command command) {
  const po::options_description description = description_of(command);
  std::vector<po::option> parsed;
  try {
    // An abbreviation that works today would break when an option is added.
    constexpr int kStyle =
        po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    parsed = po::command_line_parser(words)
                 .options(description)
                 .style(kStyle)
                 .allow_unregistered()
                 .run()
                 .options;
  } catch (const po::error& error) {
    refuse("{}. See 'lfrgen {} --help'", error.what(), spec_of(command).name);
  }
  Options options;
  bool has_positional = false;
  for (const po::option& option : parsed) {
    const std::string value = option.value.empty() ? "true" : option.value.front();
    if (option.position_key >= 0) {
      if (std::exchange(has_positional, true))
        refuse("unexpected argument {}. See 'lfrgen {} --help'", excerpt(value),
               spec_of(command).name);
      options.set(std::string(spec_of(command).positional), value);
    } else if (option.unregistered) {
      const std::string& word = option.original_tokens.front();
      const OptionSpec& meant = find_option(word.substr(0, word.find('=')), command, "");
      refuse("unknown option {}. Did you mean '--{}'?", excerpt(word), meant.name);
    } else if (value.starts_with("--")) {
      refuse("--{} needs a value, but is followed by {}", option.string_key, excerpt(value));
    } else {
      options.set(option.string_key, value);
    }
  }
  return options;
}

Config read_config(const std::string& path, Command command) {
  TextFile file(path);
  std::vector<ConfigEntry> entries;
  for (std::string_view line; next_content(file, line);) {
    line = without_comment(line);
    if (entries.empty() && line.starts_with('{')) return read_manifest_options(file, line, command);
    if (line.empty() || (line.starts_with('[') && line.ends_with(']'))) continue;
    ConfigEntry entry = parse_entry(line, command, file);
    for (const ConfigEntry& earlier : entries) {
      if (earlier.option == entry.option && earlier.text != entry.text &&
          !entry.option->is(OptionSpec::kRepeats)) {
        file.reject("{} is set twice, to {} and {}. Remove one", entry.option->name,
                    excerpt(earlier.text), excerpt(entry.text));
      }
    }
    if (entries.size() > 1000) file.reject("there are too many settings for a config");
    entries.push_back(std::move(entry));
  }
  return {entries};
}

std::string describe_options(Command command) {
  std::ostringstream text;
  description_of(command).print(text, 30);
  return text.str();
}

}  // namespace lfrgen
