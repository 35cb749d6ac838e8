#pragma once

#include "core/formats/writing/graph_writer.hpp"

namespace lfrgen {

/// A sample that can be scanned many times, in RAM as far as the share allows.
class StoredSample {
 public:
  /// What is to be done with it needs a share of `needed`.
  StoredSample(SortedGraph graph, std::size_t needed, Context context);
  /// What it needs beside that.
  static std::size_t least_memory(Count edges, bool has_weights);

  EdgeList& edges() { return edges_; }
  /// Null if it has none.
  WordList* weights() { return weights_ ? &*weights_ : nullptr; }
  /// What is left of the share.
  Context rest() const { return rest_; }

 private:
  std::size_t of_list_;
  Context rest_;
  EdgeList edges_;
  std::optional<WordList> weights_;
};

}  // namespace lfrgen
