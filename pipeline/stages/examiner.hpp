#pragma once

#include "pipeline/stages/write.hpp"

namespace lfrgen {

/// Stands in for the writer of a series of samples, and keeps only some numbers of each. Since it
/// needs them in no order, a small sample is examined by the thread that made it.
class Examiner : public WriteStage {
 public:
  /// Takes the sample with this index. Thread-safe. Progress is counted in edges.
  virtual void examine(Count sample, SortedGraph graph, Context context) = 0;

  /// For samples that come one after the other.
  void run(Input input, Context context) final {
    examine(next_++, std::move(input.graph), context);
  }

 private:
  Count next_ = 0;
};

}  // namespace lfrgen
