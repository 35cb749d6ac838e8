#pragma once

#include "core/graph/degree_sequence.hpp"
#include "randomization/in_memory/cell_table.hpp"
#include "randomization/rewiring/forbidden_rule.hpp"

namespace lfrgen {

/// Trades among the first `heavy` nodes of a graph whose nodes are the ranks of `degrees`, on their
/// rows in `table`, 64 neighbours at a time. The table and the list have the same edges before and
/// after. A neighbour that the other node may not have stays where it is.
///
/// In each pass, every heavy node trades with one of higher degree. So the largest hubs, which are
/// the slowest to mix, trade most often. Every fourth partner is a near one in the order by degree:
/// where most edges are forced, only such nodes have anything to trade.
void trade_heavy_rows(std::span<Edge> edges, const DegreeSequence& degrees,
                      const ForbiddenRule& forbidden, CellTable& table, Node heavy, unsigned passes,
                      Random& random);
/// The same for all nodes, in a table of its own.
void trade_all_rows(std::span<Edge> edges, const DegreeSequence& degrees,
                    const ForbiddenRule& forbidden, unsigned passes, Random& random);

}  // namespace lfrgen
