#pragma once

#include "core/graph/edge_stream.hpp"
#include "core/storage/context.hpp"
#include "randomization/switching/switches.hpp"

namespace lfrgen {

/// A sequence of switches for EM-ES. Within a run they name edges by their rank in the sorted edge
/// list at the run's start.
struct SwitchSequence {
  Count size;
  /// At most kLongestRun.
  Count run_length;
  FunctionRef<Switch(Count)> at;
  GraphKind kind = GraphKind::kUndirected;

  static constexpr Count kLongestRun = Count{1} << 30;
};

/// EM-ES (Hamann, Meyer, Penschuck, Tran, Wagner): edge switching by sorting, scanning and
/// time-forward processing, in O(sort(run) + scan(m)) I/Os a run. `out` gets sorted edges.
void em_edge_switching(Node nodes, const SwitchSequence& switches, EdgeStream in, EdgeVisitor out,
                       Context context);

}  // namespace lfrgen
