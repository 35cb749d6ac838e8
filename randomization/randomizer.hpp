#pragma once

#include <memory>

#include "core/graph/edge_stream.hpp"
#include "core/storage/context.hpp"
#include "randomization/kernel/trade_sequence.hpp"
#include "randomization/method.hpp"

namespace lfrgen {

/// A Markov chain on the simple graphs with one degree sequence, whose stationary distribution is
/// uniform. The result depends on the input graph, the method and the seed, and on nothing else.
class Randomizer {
 public:
  /// `degrees` must outlive the object, and so must `own_trades`, which replace the schedule of
  /// IM-CB or EM-CB.
  static std::unique_ptr<Randomizer> make(const Method& method, const DegreeSequence& degrees,
                                          const TradeSequence* own_trades = nullptr);
  virtual ~Randomizer() = default;

  /// The smallest share of the budget that `run` keeps to.
  virtual std::size_t least_memory() const = 0;

  /// Edges are between ranks. Only IM-ES depends on their order. The result comes in any order, and
  /// from many threads. Progress is counted in edge ends, of which a round has 2m.
  virtual void run(EdgeSource& in, EdgeVisitor out, Seed seed, Context context) const = 0;
};

}  // namespace lfrgen
