#include "core/storage/block_store.hpp"

#include <bit>

#include "core/support/assertions.hpp"
#include "core/support/fork_join.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

// One cache line between blocks keeps their write positions out of each other's cache sets.
constexpr std::size_t kGap = 8;
constexpr std::size_t kLargestSlab = 16 * kMiB;

}  // namespace

BlockStore::BlockStore(std::size_t block_bytes, Context context)
    : context_(context),
      block_size_(block_bytes / sizeof(Word)),
      quota_(context.memory / (block_bytes + kGap * sizeof(Word) + 2 * sizeof(Block))) {
  LFRGEN_ASSERT(std::has_single_bit(block_bytes) && block_bytes <= Scratch::kLargestBlock);
}

std::size_t BlockStore::block_bytes_for(std::size_t memory, std::size_t blocks) {
  return std::clamp(std::bit_floor(memory / std::max<std::size_t>(blocks, 1)), std::size_t{256},
                    256 * kKiB);
}

Word* BlockStore::take() {
  if (unused_.empty()) {
    // Slabs double, so that a small job allocates little, and stop at the quota.
    const std::size_t stride = block_size_ + kGap;
    const std::size_t most =
        std::min(kLargestSlab / sizeof(Word) / stride, quota_ - std::min(quota_, carved_));
    const std::size_t blocks = std::max<std::size_t>(1, std::min(carved_, most));
    Word* slab = slabs_.emplace_back(blocks * stride).data();
    for (std::size_t i = blocks; i-- > 0;) unused_.push_back(slab + i * stride);
    carved_ += blocks;
  }
  ++in_use_;
  Word* buffer = unused_.back();
  unused_.pop_back();
  return buffer;
}

Word* BlockStore::acquire() {
  const std::scoped_lock lock(mutex_);
  if (reserved_ > 0) --reserved_;
  return take();
}

void BlockStore::reserve(std::size_t blocks) {
  const std::scoped_lock lock(mutex_);
  reserved_ = blocks;
}

void BlockStore::release(Word* buffer) {
  const std::scoped_lock lock(mutex_);
  LFRGEN_ASSERT(in_use_ > 0);
  --in_use_;
  unused_.push_back(buffer);
}

Block BlockStore::commit(Word*& buffer, std::size_t size) {
  LFRGEN_ASSERT(size <= block_size_);
  {
    const std::scoped_lock lock(mutex_);
    if (in_use_ + reserved_ < quota_) return {std::exchange(buffer, take()), {}, size};
  }
  context_.progress.check();
  const ScratchBlock place = context_.scratch.allocate(block_size_ * sizeof(Word));
  context_.scratch.write(place, buffer, size * sizeof(Word));
  return {nullptr, place, size};
}

std::span<const Word> BlockStore::view(const Block& block, Buffer<Word>& spare) {
  context_.progress.check();
  if (block.data != nullptr) return {block.data, block.size};
  copy(block, room_for(spare, block_size_));
  return {spare.data(), block.size};
}

void BlockStore::copy(const Block& block, std::size_t begin, std::span<Word> out) {
  LFRGEN_ASSERT(begin + out.size() <= block.size);
  if (block.data != nullptr) {
    std::copy_n(block.data + begin, out.size(), out.data());
  } else {
    context_.scratch.read({block.spilled.file, block.spilled.offset + begin * sizeof(Word)},
                          out.data(), out.size_bytes());
  }
}

void BlockStore::prefetch(const Block& block) const {
  if (block.spilled.file != nullptr) Scratch::prefetch(block.spilled, block.size * sizeof(Word));
}

void BlockStore::free(Block& block) {
  if (block.data != nullptr) release(block.data);
  if (block.spilled.file != nullptr) Scratch::free(block.spilled, block_size_ * sizeof(Word));
  block = {};
}

void BlockStore::visit_all(std::span<Block> blocks, bool consume, WordVisitor visit) {
  for_each(blocks, [&](Block& block, Buffer<Word>& spare) {
    visit(view(block, spare));
    if (consume) free(block);
  });
}

void BlockStore::shorten_all(std::span<Block> blocks,
                             FunctionRef<std::size_t(std::span<Word>)> keep) {
  for_each(blocks, [&](Block& block, Buffer<Word>& spare) {
    view(block, spare);
    Word* const words = block.data != nullptr ? block.data : spare.data();
    const std::size_t before = std::exchange(block.size, keep({words, block.size}));
    if (block.size == 0) return free(block);
    if (block.data == nullptr && block.size < before)
      context_.scratch.write(block.spilled, words, block.size * sizeof(Word));
  });
}

void BlockStore::for_each(std::span<Block> blocks, FunctionRef<void(Block&, Buffer<Word>&)> body) {
  const std::size_t ahead = 4 * worker_count();
  std::atomic<std::size_t> next{0};
  // A copy, since another thread may free a block while this one announces it.
  const std::vector<Block> announced(blocks.begin(), blocks.end());
  const auto visit_one = [&](std::size_t i, Buffer<Word>& spare) {
    if (i + ahead < blocks.size()) prefetch(announced[i + ahead]);
    body(blocks[i], spare);
  };
  ForkJoin each;
  each.run([&] {
    parallel_for(std::min(worker_count(), blocks.size()), [&](std::size_t) {
      Buffer<Word> spare;
      for (std::size_t i = next++; i < blocks.size(); i = next++) each.task(visit_one)(i, spare);
    });
  });
}

}  // namespace lfrgen
