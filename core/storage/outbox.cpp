#include "core/storage/outbox.hpp"

#include "core/support/assertions.hpp"

namespace lfrgen {

Outbox::~Outbox() {
  for (std::deque<Parcel>& queue : queues_) {
    for (Parcel& parcel : queue) parcel.store->free(parcel.block);
  }
}

void Outbox::add(Index to, Index label, BlockStore& store, const std::vector<Block>& blocks) {
  LFRGEN_ASSERT(to != team_.own());
  for (const Block& block : blocks) queues_[to].push_back({label, &store, block});
}

// Each piece follows a word with its label and its length.
Team::Filled Outbox::pack(std::deque<Parcel>& queue, std::span<Word> room) {
  constexpr std::size_t kAhead = 8;
  std::size_t filled = 0;
  while (!queue.empty() && filled + 1 < room.size()) {
    auto& [label, store, block, sent] = queue.front();
    const std::size_t size = std::min(block.size - sent, room.size() - filled - 1);
    if (size > 0) {
      room[filled] = make_word(label, static_cast<Index>(size));
      store->copy(block, sent, room.subspan(filled + 1, size));
      filled += 1 + size;
    }
    if ((sent += size) < block.size) break;
    store->free(block);
    queue.pop_front();
    if (queue.size() > kAhead) queue[kAhead].store->prefetch(queue[kAhead].block);
  }
  return {filled, !queue.empty()};
}

bool Outbox::ship(Receiver receive, Team::Idle idle) {
  const auto unpack = [&](Index from, std::span<const Word> words) {
    for (; !words.empty(); words = words.subspan(1 + lower(words.front())))
      receive(from, upper(words.front()), words.subspan(1, lower(words.front())));
  };
  return team_.exchange([&](Index to, std::span<Word> room) { return pack(queues_[to], room); },
                        unpack, idle);
}

}  // namespace lfrgen
