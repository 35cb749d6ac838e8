#pragma once

#include "randomization/method.hpp"
#include "randomization/rewiring/rewirer.hpp"

// A random graph with given degrees: a start, and then a randomiser.

namespace lfrgen {

/// Makes a graph of any size on the ranks of graphical `degrees`. Returns the start that was used:
/// Havel-Hakimi stands in where the configuration model does not converge.
Start realize(const DegreeSequence& degrees, const Method& method, Seed seed, EdgeVisitor out,
              Context context);

/// The chain of `method`. `degrees` must outlive it.
Chain chain_of(const DegreeSequence& degrees, const Method& method, Seed seed);
std::size_t randomizer_memory(const Randomizer& randomizer, const Chain& chain);
EdgeStream randomized(const Randomizer& randomizer, const Chain& chain, EdgeStream edges,
                      Context context);

std::size_t realization_memory(const DegreeSequence& degrees, const Method& method);

/// The same for many small graphs on one thread, with buffers that are kept between them. All
/// Curveball algorithms run as SmallCurveball, and edge switching as IM-ES.
class SmallRealizer {
 public:
  static std::size_t memory_for(Node nodes, Count edges, const Method& method);

  /// Replaces `edges`.
  Start realize(const DegreeSequence& degrees, const Method& method, Seed seed, Buffer<Edge>& edges,
                Context context);
};

}  // namespace lfrgen
