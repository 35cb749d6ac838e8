#include "sbm/detectability.hpp"

#include <cmath>
#include <numeric>

#include "core/support/random.hpp"

namespace lfrgen {
namespace {

using Vector = std::vector<double>;

double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Returns the length that it had.
double normalise(Vector& vector) {
  const double length = std::sqrt(dot(vector, vector));
  for (double& x : vector) x = length > 0 ? x / length : 0;
  return length;
}

void add(Vector& vector, double times, const Vector& other) {
  for (std::size_t i = 0; i < vector.size(); ++i) vector[i] += times * other[i];
}

/// A symmetric matrix that has the eigenvalues of the branching matrix.
class Branching {
 public:
  Branching(std::span<const Cell> cells, std::span<const double> excess)
      : cells_(cells), scales_(ends_by_block(cells, static_cast<Community>(excess.size()))) {
    for (std::size_t block = 0; block < scales_.size(); ++block)
      scales_[block] = scales_[block] > 0 ? std::sqrt(excess[block] / scales_[block]) : 0;
  }

  /// The size of the eigenvalue that `vector` leads to, once `adjust` has seen each product.
  double iterate(Vector& vector, auto adjust) const {
    constexpr Count kMostWork = 20'000'000;
    const Count most = std::clamp<Count>(kMostWork / (cells_.size() + scales_.size()), 20, 5000);
    double size = 0;
    normalise(vector);
    for (Count step = 0; step < most; ++step) {
      Vector product = times(vector);
      const double before = std::exchange(size, adjust(product, vector));
      normalise(vector = std::move(product));
      if (std::abs(size - before) <= 1e-12 * size) break;
    }
    return size;
  }

 private:
  Vector times(const Vector& vector) const {
    Vector product(vector.size(), 0);
    for (const auto [row, column, value] : cells_) {
      const double entry = scales_[row] * value * scales_[column];
      product[row] += entry * vector[column];
      product[column] += entry * vector[row];
    }
    return product;
  }

  std::span<const Cell> cells_;
  Vector scales_;
};

}  // namespace

double signal_to_noise(Community blocks, double excess, double mixing) {
  if (blocks < 2) return 0;
  const double contrast = 1 - mixing * blocks / (blocks - 1);
  return excess * contrast * contrast;
}

double signal_to_noise(std::span<const Cell> cells, std::span<const double> excess) {
  const Branching matrix(cells, excess);
  Vector first(excess.size(), 1);
  // The shift keeps it from swinging between the two sides of a bipartite structure.
  const double largest = matrix.iterate(first, [](Vector& product, const Vector& vector) {
    const double value = dot(product, vector);
    add(product, value / 2, vector);
    return value;
  });
  Vector second(excess.size());
  Random random(Seed(0));
  for (double& x : second) x = random.unit() - 0.5;
  const double next = matrix.iterate(second, [&](Vector& product, const Vector& /*vector*/) {
    add(product, -dot(product, first), first);
    return std::sqrt(dot(product, product));
  });
  return largest > 0 ? next * next / largest : 0;
}

std::vector<double> ends_by_block(std::span<const Cell> cells, Community blocks) {
  Vector ends(blocks, 0);
  for (const Cell cell : cells) {
    ends[cell.row] += cell.value;
    ends[cell.column] += cell.value;
  }
  return ends;
}

}  // namespace lfrgen
