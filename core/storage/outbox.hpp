#pragma once

#include <deque>

#include "core/storage/block_store.hpp"

namespace lfrgen {

/// Stored blocks on their way to other processes. Until then they stay where they are, in RAM or in
/// scratch space, so sending takes no memory but the team's buffers.
class Outbox {
 public:
  /// Gets a block's words, in one piece or in several, from many threads. Those of one sender come
  /// in their order.
  using Receiver = FunctionRef<void(Index from, Index label, std::span<const Word> words)>;

  explicit Outbox(Team& team) : team_(team), queues_(team.size()) {}
  Outbox(const Outbox&) = delete;
  ~Outbox();

  /// Takes the blocks over. `to` is another process.
  void add(Index to, Index label, BlockStore& store, const std::vector<Block>& blocks);

  /// Collective. Frees each block once it is sent, and returns whether any process had words.
  bool ship(Receiver receive, Team::Idle idle = Team::kNoWork);

 private:
  struct Parcel {
    Index label;
    BlockStore* store;
    Block block;
    std::size_t sent = 0;
  };

  static Team::Filled pack(std::deque<Parcel>& queue, std::span<Word> room);

  Team& team_;
  std::vector<std::deque<Parcel>> queues_;
};

}  // namespace lfrgen
