#include "analysis/significance/null_values.hpp"

#include "core/support/assertions.hpp"

namespace lfrgen {

void NullValues::add(Count sample, std::span<const double> values) {
  LFRGEN_ASSERT(values.size() == columns_);
  std::vector<Word> row{sample};
  for (const double value : values) row.push_back(std::bit_cast<Word>(value));
  const std::scoped_lock lock(mutex_);
  rows_.append(row);
}

void NullValues::for_each_column(std::size_t memory,
                                 FunctionRef<void(std::size_t, std::span<double>)> visit) {
  std::vector<Word> row(columns_ + 1);
  const Count samples = rows_.size() / row.size();
  const std::size_t at_once = std::max<Count>(memory / sizeof(double) / samples, 1);
  for (std::size_t begin = 0; begin < columns_; begin += at_once) {
    const std::size_t count = std::min(at_once, columns_ - begin);
    Buffer<double> table(count * samples);
    for (WordStream rest = rows_.stream(); rest.read(row) > 0;) {
      for (std::size_t i = 0; i < count; ++i)
        table[i * samples + row[0]] = std::bit_cast<double>(row[1 + begin + i]);
    }
    for (std::size_t i = 0; i < count; ++i) {
      progress_.check();
      visit(begin + i, std::span(table).subspan(i * samples, samples));
    }
  }
}

}  // namespace lfrgen
