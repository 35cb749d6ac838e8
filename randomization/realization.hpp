#pragma once

#include "randomization/curveball/small_curveball.hpp"
#include "randomization/randomizer.hpp"
#include "randomization/switching/im_es.hpp"

// A random graph with given degrees: a start, and then a randomiser.

namespace lfrgen {

/// Makes a graph of any size on the ranks of graphical `degrees`. Returns the start that was used:
/// Havel-Hakimi stands in where the configuration model does not converge.
Start realize(const DegreeSequence& degrees, const Method& method, Seed seed, EdgeVisitor out,
              Context context);

std::size_t realization_memory(const DegreeSequence& degrees, const Method& method);

/// The same for many small graphs on one thread, with buffers that are kept between them. All
/// Curveball algorithms run as SmallCurveball, and edge switching as IM-ES.
class SmallRealizer {
 public:
  static std::size_t memory_for(Node nodes, Count edges, const Method& method);

  /// Replaces `edges`.
  Start realize(const DegreeSequence& degrees, const Method& method, Seed seed, Buffer<Edge>& edges,
                Progress& progress);

 private:
  SmallCurveball curveball_;
  ImSwitching switching_;
};

}  // namespace lfrgen
