#pragma once

#include "randomization/in_memory/cell_table.hpp"
#include "randomization/rewiring/tile.hpp"

// A *global switch* pairs all edges of a list at random, and switches each pair unless that would
// make a loop, a repeated edge or a forbidden one. Each switch is as likely as its reverse, so all
// legal graphs with the degrees become equally likely, as far as switches connect them.
//
// For arcs they take no rule. Among arcs or between two sets, a global switch in which no switch
// fails keeps the parity of the pairing. That never lasts in a tile of thousands of edges, but
// `Method` keeps them from the small graphs in which it matters.

namespace lfrgen {

/// Marks the edges that belong into the table's rows.
void mark_in_rows(std::span<const Edge> edges, CellTable& table);

/// Takes so many global switches, and returns the number of switches. The table's rows hold their
/// edges before and after. The result depends on the order of `edges`, but its distribution does
/// not. A forbidden edge or a loop among them is switched like any other, and never comes back.
Count switch_globally(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden,
                      CellTable& table, unsigned rounds, Random& random);
/// One of the *epochs* that those are taken in. Edges that share a hashed cell stay as they are
/// in it, and only those in one random block of 512 meet.
Count switch_for_epoch(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden,
                       CellTable& table, unsigned rounds, Random& random);
/// As `switch_globally`, with all edges hashed, which takes at most 8 bytes for each.
Count switch_globally(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden,
                      unsigned rounds, Random& random);

}  // namespace lfrgen
