#pragma once

#include "core/storage/context.hpp"
#include "randomization/kernel/trade_sequence.hpp"

namespace lfrgen {

/// Curveball for graphs that fit the cache, such as most communities.
///
/// The same trades as in the other engines, but with other random choices: on one thread and with
/// free random access, edges need not be forwarded, nor rows brought into an order. A trade only
/// re-pairs the edge ends of its lighter node. One object serves many graphs.
class SmallCurveball {
 public:
  /// An edge end and a node share one 32-bit word.
  static constexpr Count kMostEdges = 1U << 17;
  static constexpr Node kMostNodes = 1U << 14;

  static std::size_t memory_for(Node nodes, Count edges) {
    return 24 * Count{nodes} + 10 * edges + 16 * kKiB;
  }

  /// Replaces `edges`, which are between ranks, by the result.
  void run(const DegreeSequence& degrees, const TradeSequence& trades, Seed seed,
           std::span<Edge> edges, Progress& progress);

 private:
  using End = std::uint32_t;
  using Stamp = std::uint32_t;

  static constexpr End kStep = 4;
  static constexpr std::size_t kEndsWithoutPrefetch = 32768;

  /// The other end of an edge, and the node that has it.
  class Link {
   public:
    Link() = default;
    Link(End mate, Node neighbour) : bits_(mate * kMostNodes + neighbour) {}
    End mate() const { return bits_ / kMostNodes; }
    Node neighbour() const { return bits_ % kMostNodes; }

   private:
    std::uint32_t bits_;
  };

  void load(const DegreeSequence& degrees, std::span<const Edge> edges);
  void unload(std::span<Edge> edges) const;
  /// The hub trades with each partner, in order.
  void trade(Node hub, std::span<const Node> partners);
  void deal(std::size_t hub_degree, std::size_t size, Stamp fixed);
  void forget_stamps();
  /// Asks for the start of the rows of up to `count` members.
  void prefetch(std::span<const Node> members, std::size_t count) const;

  /// A node's edge ends are consecutive.
  Buffer<End> first_end_;
  Buffer<Link> links_;
  /// By node: at least the hub's stamp if it is in the pool, and the trade's if it must stay there.
  Buffer<Stamp> stamps_;
  Stamp stamp_ = 0;
  /// The hub's ends, and then the partner's tradable ones, each as its mate links to it.
  Buffer<Link> pool_;
  Draws draws_{Seed(0)};
};

}  // namespace lfrgen
