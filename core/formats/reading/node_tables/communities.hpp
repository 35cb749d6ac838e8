#pragma once

#include "core/formats/reading/ids/labels.hpp"
#include "core/graph/memberships.hpp"

namespace lfrgen {

/// Communities from a user, numbered in the order in which they appear.
struct Communities {
  Memberships memberships = Memberships();
  /// What the file calls them. Empty if it calls them nothing.
  Dictionary names{};
  Community count = 0;
  /// The ids of the last nodes, which the graph's file lacks.
  Dictionary added_nodes{};

  /// Appends the community that `text` names to `own`, or several if it is a list of numbers that
  /// these `separators` part.
  void add_named(std::string_view text, std::string_view separators, std::vector<Community>& own);
  /// The number of nodes that are in none.
  Node homeless() const;
  /// The memberships under the file's own numbers, if all its names are such. Otherwise a copy.
  Memberships under_own_numbers() const;
  /// Makes those the numbers, unless they are far above the number of nodes. Some communities below
  /// `count` may then be empty.
  void adopt_own_numbers();
  std::size_t memory() const {
    return memberships.memory() + names.memory() + added_nodes.memory();
  }
};

}  // namespace lfrgen
