#pragma once

#include "pipeline/api/lfrgen.hpp"
#include "pipeline/stages/write.hpp"

namespace lfrgen {

/// Hands a graph to the library's caller, under its own ids.
class ToCaller final : public WriteStage {
 public:
  /// The communities go to `report` before the first edge is handed over.
  ToCaller(EdgeCallback callback, Report& report)
      : callback_(std::move(callback)), report_(report) {}

  std::size_t least_memory(Count /*edges*/) const override {
    return (sizeof(Edge) + 2 * sizeof(NodePair)) * kBlock;
  }
  void run(Input input, Context context) override;

  /// The size of the whole graph, from the first block on.
  Count edges() const { return edges_; }

 private:
  /// Enough to make up for waking another thread, which may keep a copy.
  static constexpr std::size_t kBlock = 4 * kHandOver;

  void copy_memberships(const Memberships& memberships);

  EdgeCallback callback_;
  Report& report_;
  Count edges_ = 0;
};

}  // namespace lfrgen
