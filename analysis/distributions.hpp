#pragma once

#include <span>
#include <string>

#include "core/graph/memberships.hpp"

namespace lfrgen {

/// Counts each node's edges, and those that leave its communities, as they pass.
class Distributions {
 public:
  /// Those that count.
  enum class Ends { kBoth, kTails, kHeads };

  explicit Distributions(const Memberships& memberships, Ends ends = Ends::kBoth)
      : memberships_(memberships),
        ends_(ends),
        degrees_(memberships.nodes(), 0),
        external_(memberships.nodes(), 0) {}

  void count(std::span<const Edge> edges);

  /// Histograms of the degrees, the community sizes and the nodes' mixing.
  std::string text() const;

  struct Moments {
    double mean;
    double deviation;
  };
  /// Of the nodes' shares of external edges.
  Moments mixing() const;

 private:
  const Memberships& memberships_;
  Ends ends_;
  Buffer<Degree> degrees_;
  Buffer<Degree> external_;
};

}  // namespace lfrgen
