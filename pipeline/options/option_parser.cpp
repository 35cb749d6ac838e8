#include "pipeline/options/option_parser.hpp"

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <sstream>

#include "core/formats/text/words.hpp"
#include "core/support/error_text.hpp"
#include "pipeline/options/find_option.hpp"

namespace lfrgen {
namespace {

namespace po = boost::program_options;

constexpr unsigned kHelpWidth = 100;

po::options_description description_of(const OptionTable& table) {
  po::options_description all(kHelpWidth);
  for (auto option = table.rows.begin(); option != table.rows.end();) {
    const std::string_view title = option->heading;
    po::options_description group(std::string(title), kHelpWidth, 70);
    for (; option != table.rows.end() && option->heading == title; ++option) {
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

}  // namespace

Options parse_command_line(const std::vector<std::string>& words, const OptionTable& table,
                           std::string_view positional) {
  const po::options_description description = description_of(table);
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
    refuse("{}. See 'lfrgen {} --help'", error.what(), table.command);
  }
  Options options;
  for (const po::option& option : parsed) {
    const std::string value = option.value.empty() ? "true" : option.value.front();
    if (option.position_key >= 0) {
      const std::string_view name = take_word(positional);
      if (name.empty())
        refuse("unexpected argument {}. See 'lfrgen {} --help'", excerpt(value), table.command);
      options.set(std::string(name), value);
    } else if (option.unregistered) {
      const std::string& word = option.original_tokens.front();
      const Option& meant = find_option(word.substr(0, word.find('=')), table, "");
      refuse("unknown option {}. Did you mean '--{}'?", excerpt(word), meant.name);
    } else if (value.starts_with("--")) {
      refuse("--{} needs a value, but is followed by {}", option.string_key, excerpt(value));
    } else {
      options.set(option.string_key, value);
    }
  }
  return options;
}

std::string describe_options(const OptionTable& table) {
  std::ostringstream text;
  description_of(table).print(text, 30);
  return text.str();
}

}  // namespace lfrgen
