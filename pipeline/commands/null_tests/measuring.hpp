#pragma once

#include "analysis/significance/null_values.hpp"
#include "pipeline/commands/null_tests/statistic_choice.hpp"
#include "pipeline/run/manifest.hpp"
#include "pipeline/stages/examiner.hpp"

namespace lfrgen {

/// Computes some statistics of a graph and of its null models, and compares them.
class Measuring final : public Examiner {
 public:
  Measuring(FixedParts fixed, const Statistics& statistics, bool has_weights, Count samples);

  /// What it holds from first to last, beside its share.
  std::size_t held_memory() const;
  std::size_t least_memory(Count edges) const override;
  /// What the values of all samples take, in RAM or scratch space.
  Count bytes_of_values() const { return sizeof(Word) * (columns_ + 1) * samples_; }

  /// Measures the real graph, before any sample. The values of the samples may spill to the scratch
  /// space of this context.
  void measure_graph(EdgeList& edges, WordList* weights, Context context);
  void examine(Count sample, SortedGraph graph, Context context) override;
  /// Compares the graph with all samples, in so much `memory`. The figures list each sample's value
  /// if they are to be `with_values`.
  std::vector<Comparisons> compare_all(std::size_t memory, bool with_values);

 private:
  /// A statistic, and the columns of its values.
  struct Entry {
    const Statistic* statistic;
    std::vector<Point> points;
    std::size_t first_column;
  };

  std::size_t least_for_statistics() const;
  std::size_t memory_of_values() const;
  std::vector<double> values_of(Specimen specimen) const;

  FixedParts fixed_;
  bool has_weights_;
  Count samples_;
  std::vector<Entry> entries_;
  std::size_t columns_ = 0;
  std::vector<double> observed_;
  std::optional<NullValues> null_values_;
};

}  // namespace lfrgen
