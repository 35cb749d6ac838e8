#include "cli/help.hpp"

#include "core/formats/text/text_file.hpp"
#include "pipeline/commands/catalog.hpp"
#include "pipeline/options/option_parser.hpp"

namespace lfrgen {
namespace {

constexpr std::string_view kPurpose =
    "generate LFR benchmarks and null models of any size within a memory budget";
constexpr std::string_view kExitStatus =
    "0 done; 1 a failure while running; 2 bad usage, parameters or input";

std::string indented(std::string_view lines) {
  std::string text;
  while (!lines.empty()) text += fmt::format("  {}\n", take_line(lines));
  return text;
}

std::string roff(std::string_view plain) {
  std::string text = "\\&";
  for (const char c : plain) text += c == '-' ? "\\-" : (c == '\'' ? "\\(aq" : std::string(1, c));
  return text;
}

std::string commands_with(const Option& option) {
  std::vector<std::string_view> names;
  for (const Command* command : all_commands()) {
    const Option* const own = options_of(*command).find(option.name);
    if (own != nullptr && own->group == option.group) names.push_back(command->name);
  }
  return listed(names);
}

std::string manual_of_options() {
  OptionGroups groups;
  for (const Command* command : all_commands()) merge_groups(groups, options_of(*command).groups);
  std::string text = ".SH OPTIONS\n";
  std::string_view heading;
  for (const Option& option : rows_of(groups)) {
    if (option.heading != heading) text += fmt::format(".SS {}\n", heading = option.heading);
    text += fmt::format(".TP\n\\fB\\-\\-{}\\fR {}\n{}. For {}.\n", roff(option.name),
                        roff(option.binding->argument), roff(option.help), commands_with(option));
  }
  return text;
}

}  // namespace

std::string general_help() {
  std::string text = fmt::format("lfrgen: {}\n\nUsage: lfrgen COMMAND [options]\n\n", kPurpose);
  for (const Command* command : all_commands())
    text += fmt::format("  {:<10} {}\n", command->name, command->summary);
  text += "\nExamples:\n";
  for (const Command* command : all_commands())
    text += indented(command->examples.substr(0, command->examples.find('\n')));
  return text +
         fmt::format(
             "\n'lfrgen COMMAND --help' lists a command's options. --version, --manual and "
             "--completion\n"
             "print the version, the manual page and the bash completion.\nExit status: {}.\n",
             kExitStatus);
}

std::string command_help(const Command& command) {
  return fmt::format(
      "Usage: lfrgen {} {}\n\n{}.\n{}\nExamples:\n{}", command.name, command.usage, command.summary,
      command.syntax != nullptr ? command.syntax->help() : describe_options(options_of(command)),
      indented(command.examples));
}

std::string manual_page() {
  std::string text =
      fmt::format(".TH LFRGEN 1 \"\" \"lfrgen {}\"\n.SH NAME\nlfrgen \\- {}\n.SH COMMANDS\n",
                  version(), kPurpose);
  for (const Command* command : all_commands()) {
    text += fmt::format(".TP\n\\fBlfrgen {}\\fR {}\n{}.\n", command->name, roff(command->usage),
                        command->summary);
  }
  text += manual_of_options();
  for (const Command* own : all_commands()) {
    if (own->syntax == nullptr) continue;
    std::string title(own->name);
    for (char& c : title) c = static_cast<char>(std::toupper(c));
    text += fmt::format(".SH {}\n.nf{}.fi\n", title, own->syntax->help());
  }
  text += ".SH EXAMPLES\n.nf\n";
  for (const Command* command : all_commands()) text += roff(command->examples) + '\n';
  return text + fmt::format(".fi\n.SH EXIT STATUS\n{}.\n", kExitStatus);
}

std::string bash_completion() {
  std::string commands;
  std::string options;
  std::string choices;
  for (const Command* command : all_commands()) {
    commands += fmt::format("{} ", command->name);
    options += fmt::format("      {}) words='--help", command->name);
    for (const Option& option : options_of(*command).rows) {
      options += fmt::format(" --{}", option.name);
      std::string words;
      for (const std::string_view word : option.binding->alternatives)
        (words += words.empty() ? "" : " ") += word;
      if (!words.empty())
        choices += fmt::format("      {}--{}) words='{}' ;;\n", command->name, option.name, words);
    }
    options += "' ;;\n";
  }
  return fmt::format(R"(_lfrgen() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{}--help --version'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  else
    case ${{COMP_WORDS[1]}}${{COMP_WORDS[COMP_CWORD - 1]}} in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _lfrgen lfrgen
)",
                     commands, options, choices);
}

}  // namespace lfrgen
