#pragma once

#include "core/formats/reading/graph/graph_reader.hpp"
#include "core/support/api_types.hpp"
#include "pipeline/stages/write.hpp"

namespace lfrgen {

/// Hands a graph to the library's caller, under its own ids.
class ToCaller final : public WriteStage {
 public:
  /// What the caller takes.
  struct Callbacks {
    /// For one that takes edges alone. Its `receiver` refers to `edges`, which has to outlive it.
    static Callbacks of_edges(const EdgeCallback& edges);
    /// It refers to the receiver's functions, since a copy would keep their state from the caller.
    static Callbacks of(const Receiver& receiver);

    Receiver receiver;
    bool takes_weights = true;
    ColumnCallback columns{};
    /// Called at the end of each graph. Only with it, the caller takes many.
    std::function<void()> after_graph{};
  };

  /// The communities go to `report` before the first edge is handed over.
  ToCaller(Callbacks callbacks, Report& report) : to_(std::move(callbacks)), report_(report) {}

  /// Refuses a job whose weights would be lost.
  void check_takes(bool weights) const;
  /// Shows the graph of a replica to a receiver that asks for it.
  void show_real(const Graph& graph);
  bool takes_many() const { return to_.after_graph != nullptr; }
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
  void hand_over(const ColumnHeading& heading, CopiedMemberships memberships) const;

  Callbacks to_;
  Report& report_;
  Count edges_ = 0;
  bool shows_real_ids_ = false;
};

}  // namespace lfrgen
