#pragma once

#include <mutex>
#include <span>
#include <string>

#include "core/graph/memberships.hpp"

namespace lfrgen {

/// Counts each node's edges, and those that leave its communities, as they pass.
class Distributions {
 public:
  explicit Distributions(const Memberships& memberships)
      : memberships_(memberships),
        degrees_(memberships.nodes(), 0),
        external_(memberships.nodes(), 0) {}

  /// Thread-safe.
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
  std::mutex mutex_;
  const Memberships& memberships_;
  Buffer<Degree> degrees_;
  Buffer<Degree> external_;
};

}  // namespace lfrgen
