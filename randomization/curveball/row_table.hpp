#pragma once

#include "randomization/kernel/kernel.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {

/// The arcs of a graph in RAM, as a row of heads for each tail. A trade changes no other rows than
/// its own, so they need no messages and stay where they are. The bytes are those of the engines
/// that send them. Reading it gives the arcs.
class RowTable final : public WordSource {
 public:
  static bool can_hold(const DegreeSequence& degrees) { return degrees.edges() < kNoNode; }
  /// Without the kernels.
  static std::size_t memory_for(const DegreeSequence& degrees) {
    return sizeof(Node) * (degrees.edges() + degrees.connected() + kPadding);
  }
  /// The same with the one kernel of `trade_serially`.
  static std::size_t serial_memory(const DegreeSequence& degrees);

  /// Any chain, on one thread.
  static EdgeStream trade_serially(const Chain& chain, EdgeStream arcs, Progress& progress);
  /// Global or balanced rounds, on all workers.
  static EdgeStream trade_side_by_side(const Chain& chain, EdgeStream arcs, Progress& progress);

  RowTable(const DegreeSequence& degrees, EdgeStream arcs, Progress& progress);

  std::size_t read(std::span<Edge> out) override;
  std::size_t held() const override { return sizeof(Node) * (heads_.size() + starts_.size()); }

 private:
  class Trader;

  void place(std::span<const Edge> arcs);

  Buffer<Node> heads_;
  /// By rank, and then twice the end: all ranks without an arc share that empty row.
  Buffer<std::uint32_t> starts_;
  /// How far it has been read.
  Node tail_ = 0;
  std::uint32_t at_ = 0;
};

}  // namespace lfrgen
