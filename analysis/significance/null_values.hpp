#pragma once

#include "core/storage/word_list.hpp"

namespace lfrgen {

/// A row of values for each sample. They come in any order, and may lie in scratch space.
class NullValues {
 public:
  NullValues(std::size_t columns, Context context)
      : columns_(columns), progress_(context.progress), rows_(context) {}

  /// Thread-safe.
  void add(Count sample, std::span<const double> values);

  /// Once the samples from 0 on have all come: visits the columns in order, each in the order of
  /// the samples. `memory` has room for at least one column.
  void for_each_column(std::size_t memory,
                       FunctionRef<void(std::size_t column, std::span<double>)> visit);

 private:
  std::size_t columns_;
  const Progress& progress_;
  std::mutex mutex_;
  /// Each starts with the index of its sample.
  WordList rows_;
};

}  // namespace lfrgen
