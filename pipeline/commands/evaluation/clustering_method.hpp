#pragma once

#include <map>

#include "core/options/setting.hpp"

namespace lfrgen {

/// A user's program that clusters a graph, as `--method NAME=COMMAND` gives it.
struct ClusteringMethod {
  /// The values of the placeholders, such as `{graph}`, by their names.
  using Values = std::map<std::string_view, std::string>;

  /// Splits the command into words at blanks. Quotes and backslashes protect them as in a shell,
  /// and nothing else has a meaning. Refuses a program that cannot be found.
  explicit ClusteringMethod(const Setting& setting);

  /// A value is text within its word: it is neither split nor searched for placeholders.
  std::vector<std::string> words_with(const Values& values) const;
  /// Whether the command names its output. Otherwise it prints the clustering.
  bool has_output() const;
  /// A word that only a shell would understand, such as `>`, or nothing.
  std::string_view shell_operator() const;

  std::string name;
  /// As it was given.
  std::string command;
  std::vector<std::string> words;
  /// The file that the first word names.
  std::string program;
};

}  // namespace lfrgen
