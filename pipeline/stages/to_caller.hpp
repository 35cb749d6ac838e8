#pragma once

#include "core/formats/reading/graph/graph_reader.hpp"
#include "pipeline/api/lfrgen.hpp"
#include "pipeline/stages/write.hpp"

namespace lfrgen {

/// Hands a graph to the library's caller, under its own ids.
class ToCaller final : public WriteStage {
 public:
  /// The communities go to `report` before the first edge is handed over.
  /// With `after_graph`, which is called at the end of each, it takes many graphs.
  ToCaller(EdgeCallback callback, Report& report, std::function<void()> after_graph = {})
      : callback_(std::move(callback)), after_graph_(std::move(after_graph)), report_(report) {}

  /// `receiver` has to outlive it.
  ToCaller(const Receiver& receiver, Report& report, std::function<void()> after_graph = {})
      : receiver_(&receiver), after_graph_(std::move(after_graph)), report_(report) {}

  /// Refuses a job whose weights would be lost.
  void check_takes(bool weights) const;
  /// Shows the graph of a replica to a receiver that asks for it.
  void show_real(const Graph& graph);
  bool takes_many() const { return after_graph_ != nullptr; }
  std::size_t least_memory(Count /*edges*/) const override {
    return (sizeof(Edge) + 2 * sizeof(NodePair)) * kBlock;
  }
  void run(Input input, Context context) override;

  /// The size of the whole graph, from the first block on.
  Count edges() const { return edges_; }

 private:
  /// Enough to make up for waking another thread, which may keep a copy.
  static constexpr std::size_t kBlock = 4 * kHandOver;

  void copy_memberships(CopiedMemberships memberships);
  void hand_over_macro_level(const Memberships& macro) const;

  /// One of the two is set.
  EdgeCallback callback_;
  const Receiver* receiver_ = nullptr;
  std::function<void()> after_graph_;
  Report& report_;
  Count edges_ = 0;
  bool shows_real_ids_ = false;
};

}  // namespace lfrgen
