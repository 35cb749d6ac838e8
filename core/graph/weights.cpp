#include "core/graph/weights.hpp"

#include <cmath>

namespace lfrgen {

void WeightRange::include(Weight weight) {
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

}  // namespace lfrgen
