#include "pipeline/commands/evaluation/clustering_method.hpp"

#include <unistd.h>

#include <filesystem>

#include "core/formats/text/fields.hpp"
#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

// Boost's split_unix takes either quote as the end of the other, and wordexp expands variables.
std::vector<std::string> split_command(std::string_view text, const Setting& setting) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const char next = i + 1 < text.size() ? text[i + 1] : '\0';
    const bool parts = quote == 0 && (c == ' ' || c == '\t' || c == '\n');
    if (!std::exchange(in_word, !parts) && !parts) words.emplace_back();
    if (parts) continue;
    if (c == '\\' && next != 0 && (quote == 0 || (quote == '"' && (next == '"' || next == c)))) {
      words.back() += text[++i];
    } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else {
      words.back() += c;
    }
  }
  if (quote != 0) setting.reject("has a quote that is not closed");
  return words;
}

bool is_program(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

/// Empty if there is none.
std::string find_program(const std::string& word) {
  if (word.find('/') != std::string::npos) return is_program(word) ? word : "";
  const char* const variable = std::getenv("PATH");
  for (std::string_view rest = variable != nullptr ? variable : "/usr/bin:/bin"; !rest.empty();) {
    const std::string_view folder = rest.substr(0, rest.find(':'));
    if (const fs::path path = fs::path(folder) / word; is_program(path)) return path;
    rest.remove_prefix(std::min(folder.size() + 1, rest.size()));
  }
  return "";
}

/// It also names a folder.
bool is_method_name(std::string_view name) {
  const auto is_allowed = [](char c) {
    const auto byte = static_cast<unsigned char>(c);
    return byte > 127 || std::isalnum(byte) != 0 ||
           std::string_view("_-+.,() ").find(c) != std::string_view::npos;
  };
  return !name.empty() && name.size() <= 100 && !name.starts_with('.') &&
         std::all_of(name.begin(), name.end(), is_allowed);
}

}  // namespace

ClusteringMethod::ClusteringMethod(const Setting& setting) {
  const std::string_view text = setting.text;
  const std::size_t equals = text.find('=');
  name = trimmed(text.substr(0, equals));
  if (equals == std::string_view::npos || !is_method_name(name)) {
    setting.reject(
        "is not NAME=COMMAND, such as 'infomap=infomap {graph} {output}'. A name has letters, "
        "digits, blanks and _-+.,()");
  }
  command = trimmed(text.substr(equals + 1));
  words = split_command(command, setting);
  if (command.find("{graph}") == std::string::npos && command.find("{folder}") == std::string::npos)
    setting.reject("has no {graph}. Put that where the command takes the graph's file");
  program = find_program(words.front());
  if (program.empty()) {
    setting.reject(fmt::format(
        "runs {}, which is not found or not executable. Give its path, such as ./NAME, or start "
        "with its interpreter",
        excerpt(words.front())));
  }
}

std::vector<std::string> ClusteringMethod::words_with(const Values& values) const {
  std::vector<std::string> filled;
  for (std::string_view rest : words) {
    std::string& word = filled.emplace_back();
    while (!rest.empty()) {
      const std::size_t end = rest.starts_with('{') ? rest.find('}') : std::string_view::npos;
      const auto value =
          end == std::string_view::npos ? values.end() : values.find(rest.substr(1, end - 1));
      word += value == values.end() ? rest.substr(0, 1) : value->second;
      rest.remove_prefix(value == values.end() ? 1 : end + 1);
    }
  }
  return filled;
}

bool ClusteringMethod::has_output() const { return command.find("{output}") != std::string::npos; }

std::string_view ClusteringMethod::shell_operator() const {
  constexpr auto kOperators = std::to_array<std::string_view>({">", ">>", "<", "|", "&&", ";"});
  const auto found =
      std::find_first_of(words.begin(), words.end(), kOperators.begin(), kOperators.end());
  return found == words.end() ? std::string_view() : *found;
}

}  // namespace lfrgen
