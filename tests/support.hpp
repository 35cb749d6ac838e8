#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "core/graph/degree_sequence.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/storage/context.hpp"
#include "core/storage/scratch.hpp"

// Oracles and fixtures for the tests. The oracles share no code with the product.

namespace lfrgen::test {

using Edges = std::vector<Edge>;
using Degrees = std::vector<Degree>;

/// A folder that is removed at the end, and scratch space in it.
class Sandbox {
 public:
  Sandbox();
  ~Sandbox();

  Context context(std::size_t memory = 256 * kMiB) { return {scratch_, progress_, memory}; }
  Progress& progress() { return progress_; }
  bool spilled() const { return scratch_.bytes_written() > 0; }
  std::string path(const std::string& name) const { return folder_ / name; }
  /// Returns the path.
  std::string write(const std::string& name, const std::string& content) const;
  std::string read(const std::string& name) const;

 private:
  std::filesystem::path folder_;
  ScratchSpace space_;
  Scratch scratch_;
  Progress progress_;
};

/// All that `produce` hands over from any threads, sorted.
Edges collect(FunctionRef<void(EdgeVisitor)> produce);
/// All that draining gives, sorted.
Edges drained(EdgeStream edges);
/// All edges in the stream's order.
Edges read_all(EdgeStream edges);
/// The same by reservations of at most `room` edges, which many threads fill after the last is
/// made.
Edges reserve_all(EdgeStream edges, std::size_t room);
EdgeStream streamed(const Edges& edges);
/// Havel-Hakimi's graph.
Edges start_of(const DegreeSequence& degrees);

/// Whether `edges` are sorted, distinct, have the smaller node first, and give exactly `degrees`.
bool realises(const Edges& edges, const Degrees& degrees);
Degrees expanded(const DegreeSequence& degrees);

/// All that do not increase and have no degree above `nodes`, graphical or not.
std::vector<Degrees> all_sequences(Node nodes);

/// All simple graphs with these degrees, each sorted, by exhaustive search.
std::vector<Edges> enumerate_graphs(const Degrees& degrees);

/// Probabilities of graphs.
using Distribution = std::map<Edges, double>;
Distribution uniform_on(const Degrees& degrees);

/// The paper's definition of a trade, on sets: all outcomes with their probabilities.
Distribution after_trade(const Distribution& before, Node one, Node other);

/// Pearson's χ² test of `sample(0)`, `sample(1)`, ... against `expected`. A correct sampler fails
/// it once in a million; a graph outside `expected` always does.
bool passes_chi_squared(const Distribution& expected, std::size_t samples,
                        FunctionRef<Edges(Count)> sample);

}  // namespace lfrgen::test
