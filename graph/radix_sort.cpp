#include "graph/radix_sort.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

namespace lfrgen {
namespace {

constexpr unsigned kWidestDigit = 11;

using Counts = std::array<std::uint32_t, std::size_t{1} << kWidestDigit>;

/// An edge as one number, without the bits that are zero in all of them.
class Packing {
 public:
  Packing(std::span<const Edge> edges, Node lowest) : base_(make_arc(lowest, 0)) {
    Edge used = 0;
    for (const Edge edge : edges) used |= edge - base_;
    second_bits_ = std::bit_width(second(used));
    bits_ = second_bits_ + std::bit_width(first(used));
  }

  unsigned bits() const { return bits_; }
  Edge pack(Edge edge) const { return Edge{first(edge - base_)} << second_bits_ | second(edge); }
  Edge unpack(Edge key) const {
    return base_ + (key >> second_bits_ << 32 | (key & ((Edge{1} << second_bits_) - 1)));
  }

 private:
  Edge base_;
  unsigned second_bits_;
  unsigned bits_;
};

}  // namespace

void radix_sort(std::span<Edge> edges, Node lowest, Edge* spare) {
  const Packing packing(edges, lowest);
  if (packing.bits() == 0) return;
  const unsigned widest =
      std::min(static_cast<unsigned>(std::bit_width(edges.size())), kWidestDigit);
  const auto passes = static_cast<unsigned>(divide_up(packing.bits(), widest));
  const auto digit = static_cast<unsigned>(divide_up(packing.bits(), passes));
  const Edge mask = (Edge{1} << digit) - 1;

  Counts counts;
  Counts starts;
  std::fill_n(counts.begin(), mask + 1, 0);
  for (Edge& edge : edges) {
    edge = packing.pack(edge);
    ++counts[edge & mask];
  }
  Edge* from = edges.data();
  for (unsigned shift = 0; shift < passes * digit; shift += digit) {
    std::exclusive_scan(counts.begin(), counts.begin() + mask + 1, starts.begin(), 0U);
    std::fill_n(counts.begin(), mask + 1, 0);
    const std::span<const Edge> keys(from, edges.size());
    if (shift + digit < passes * digit) {
      for (const Edge key : keys) {
        spare[starts[key >> shift & mask]++] = key;
        ++counts[key >> shift >> digit & mask];
      }
    } else {
      for (const Edge key : keys) spare[starts[key >> shift]++] = packing.unpack(key);
    }
    std::swap(from, spare);
  }
  if (from != edges.data()) std::copy_n(from, edges.size(), edges.data());
}

}  // namespace lfrgen
