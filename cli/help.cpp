#include "cli/help.hpp"

#include "core/formats/text/text_file.hpp"
#include "pipeline/options/classic_flags.hpp"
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

std::string commands_with(const OptionSpec& option) {
  std::string names;
  for (const CommandSpec& command : command_table()) {
    if (option.applies_to(command.command))
      names += fmt::format("{}{}", names.empty() ? "" : ", ", command.name);
  }
  return names;
}

}  // namespace

std::string general_help() {
  std::string text = fmt::format("lfrgen: {}\n\nUsage: lfrgen COMMAND [options]\n\n", kPurpose);
  for (const CommandSpec& command : command_table())
    text += fmt::format("  {:<10} {}\n", command.name, command.summary);
  text += "\nExamples:\n";
  for (const CommandSpec& command : command_table())
    text += indented(command.examples.substr(0, command.examples.find('\n')));
  return text +
         fmt::format(
             "\n'lfrgen COMMAND --help' lists a command's options. --version, --manual and "
             "--completion\n"
             "print the version, the manual page and the bash completion.\nExit status: {}.\n",
             kExitStatus);
}

std::string command_help(const CommandSpec& command) {
  return fmt::format(
      "Usage: lfrgen {} {}\n\n{}.\n{}\nExamples:\n{}", command.name, command.arguments,
      command.summary,
      command.command == kClassic ? describe_classic_flags() : describe_options(command.command),
      indented(command.examples));
}

std::string manual_page() {
  std::string text =
      fmt::format(".TH LFRGEN 1 \"\" \"lfrgen {}\"\n.SH NAME\nlfrgen \\- {}\n.SH COMMANDS\n",
                  version(), kPurpose);
  for (const CommandSpec& command : command_table()) {
    text += fmt::format(".TP\n\\fBlfrgen {}\\fR {}\n{}.\n", command.name, roff(command.arguments),
                        command.summary);
  }
  text += ".SH OPTIONS\n";
  std::string_view group;
  for (const OptionSpec& option : option_table()) {
    if (option.group != group) text += fmt::format(".SS {}\n", group = option.group);
    text += fmt::format(".TP\n\\fB\\-\\-{}\\fR {}\n{}. For {}.\n", roff(option.name),
                        roff(option.binding->argument), roff(option.help), commands_with(option));
  }
  text += fmt::format(".SH CLASSIC\n.nf{}.fi\n.SH EXAMPLES\n.nf\n", describe_classic_flags());
  for (const CommandSpec& command : command_table()) text += roff(command.examples) + '\n';
  return text + fmt::format(".fi\n.SH EXIT STATUS\n{}.\n", kExitStatus);
}

std::string bash_completion() {
  std::string commands;
  std::string options;
  std::string choices;
  for (const CommandSpec& command : command_table()) {
    commands += fmt::format("{} ", command.name);
    options += fmt::format("      {}) words='--help", command.name);
    for (const OptionSpec& option : option_table(command.command)) {
      options += fmt::format(" --{}", option.name);
      std::string words;
      for (const std::string_view word : option.binding->alternatives)
        (words += words.empty() ? "" : " ") += word;
      if (!words.empty())
        choices += fmt::format("      {}--{}) words='{}' ;;\n", command.name, option.name, words);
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
