#pragma once

#include "core/graph/edge_stream.hpp"
#include "core/storage/context.hpp"
#include "randomization/kernel/trade_sequence.hpp"

namespace lfrgen {

/// EM-CB: any trade sequence, by time-forward processing. Two sorters link each turn to its node's
/// next one, and a priority queue carries each edge to the trade that needs it next.
void em_curveball(const DegreeSequence& degrees, const TradeSequence& trades, Seed seed,
                  EdgeSource& in, EdgeVisitor out, Context context);

std::size_t em_curveball_memory(const DegreeSequence& degrees, Count turns);

}  // namespace lfrgen
