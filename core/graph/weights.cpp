#include "core/graph/weights.hpp"

#include <cmath>

namespace lfrgen {

bool agree_but_for_rounding(Weight one, Weight other) {
  if (one == std::floor(one) && other == std::floor(other)) return one == other;
  return std::abs(one - other) <= 0x1p-22 * std::abs(one);
}

void WeightRange::include(Weight weight) {
  has_wide |= weight >= 0x1p31;
  has_extreme |= weight < 1e-30 || weight > 1e30;
  has_zero |= weight == 0;
  has_negative |= weight < 0;
  has_fraction |= weight != std::floor(weight);
}

void Weights::take(std::size_t edges, Buffer<Weight>& out) {
  out.resize(*this ? edges : 0);
  if (!listed) return;
  for (Weight& weight : out) {
    weight = weight_in(**listed);
    ++*listed;
  }
}

Weights Weights::listed_for(std::span<const Edge> edges) {
  Buffer<Weight> values;
  take(edges.size(), values);
  complete(edges, values);
  Buffer<Word> words(values.size());
  std::transform(values.begin(), values.end(), words.begin(), word_of);
  return {.listed = WordStream(std::move(words)), .range = range};
}

}  // namespace lfrgen
