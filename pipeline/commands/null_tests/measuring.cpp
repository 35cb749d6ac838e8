#include "pipeline/commands/null_tests/measuring.hpp"

#include "analysis/significance/comparison.hpp"
#include "pipeline/commands/null_tests/stored_sample.hpp"

namespace lfrgen {
namespace {

/// The figures of one value, and their text.
constexpr std::size_t kBytesAColumn = 4 * kKiB;

Figures row_of(const Statistic& statistic, const Point& point, double observed,
               std::span<double> values, bool with_values) {
  std::vector<double> in_order;
  for (const double value : with_values ? values : std::span<double>())
    in_order.push_back(point.offset + value);
  const double tolerance = statistic.is(Statistic::kRounded)
                               ? Reading::of_rounding(std::max(1.0, std::abs(observed)))
                               : 0;
  Figures row = compare(observed, values, {tolerance, point.offset});
  if (statistic.points != nullptr) row.insert(row.begin(), {"point", point.label});
  if (with_values) row.push_back({"values", std::move(in_order)});
  return row;
}

}  // namespace

Measuring::Measuring(FixedParts fixed, const Statistics& statistics, bool has_weights,
                     Count samples)
    : fixed_(std::move(fixed)), has_weights_(has_weights), samples_(samples) {
  for (const Statistic* statistic : statistics) {
    entries_.push_back(
        {statistic,
         statistic->points != nullptr ? statistic->points(fixed_) : std::vector<Point>(1),
         columns_});
    columns_ += entries_.back().points.size();
  }
}

// Beyond the first MiB the values spill, and only the index of their blocks stays.
std::size_t Measuring::memory_of_values() const {
  const Count bytes = bytes_of_values();
  return std::min(2 * bytes + 64 * kKiB, 2 * kMiB) + bytes / 128;
}

std::size_t Measuring::held_memory() const {
  return fixed_.memory() + memory_of_values() + sizeof(double) * samples_ +
         kBytesAColumn * columns_;
}

std::size_t Measuring::least_for_statistics() const {
  std::size_t least = 0;
  for (const Entry& entry : entries_) {
    if (entry.statistic->least_memory != nullptr)
      least = std::max(least, entry.statistic->least_memory(fixed_));
  }
  return least;
}

std::size_t Measuring::least_memory(Count edges) const {
  return StoredSample::least_memory(edges, has_weights_) + least_for_statistics();
}

std::vector<double> Measuring::values_of(Specimen specimen) const {
  std::vector<double> values(columns_);
  for (const auto& [statistic, points, first_column] : entries_)
    statistic->measure(specimen, std::span(values).subspan(first_column, points.size()));
  return values;
}

void Measuring::measure_graph(EdgeList& edges, WordList* weights, Context context) {
  observed_ = values_of({fixed_, edges, weights, context});
  null_values_.emplace(columns_, context.with(memory_of_values()));
}

void Measuring::examine(Count sample, SortedGraph graph, Context context) {
  StoredSample stored(std::move(graph), least_for_statistics(), context);
  null_values_.value().add(sample,
                           values_of({fixed_, stored.edges(), stored.weights(), stored.rest()}));
  context.progress.advance(fixed_.edges());
}

std::vector<Comparisons> Measuring::compare_all(std::size_t memory, bool with_values) {
  std::vector<Comparisons> all;
  for (const Entry& entry : entries_) {
    const Statistic& statistic = *entry.statistic;
    all.push_back({statistic.name, statistic.meaning, statistic.points != nullptr});
  }
  std::size_t at = 0;
  null_values_.value().for_each_column(memory, [&](std::size_t column, std::span<double> values) {
    while (all[at].rows.size() == entries_[at].points.size()) ++at;
    const Entry& entry = entries_[at];
    all[at].rows.push_back(row_of(*entry.statistic, entry.points[column - entry.first_column],
                                  observed_[column], values, with_values));
  });
  return all;
}

}  // namespace lfrgen
