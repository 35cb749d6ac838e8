#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "core/storage/context.hpp"
#include "core/storage/scratch.hpp"
#include "core/storage/word_stream.hpp"
#include "core/support/buffer.hpp"

namespace lfrgen {

/// A run of words in RAM or in scratch space.
struct Block {
  Word* data = nullptr;
  ScratchBlock spilled;
  std::size_t size = 0;
};

/// Holds blocks of words in RAM while its share of the budget lasts, and in scratch space after
/// that. Every stream and bucket keeps its words in one. Thread-safe.
class BlockStore {
 public:
  /// `block_bytes` is a power of two. `context.memory` covers blocks that are being filled too.
  BlockStore(std::size_t block_bytes, Context context);

  /// The largest useful block size of which `blocks` fit into `memory`.
  static std::size_t block_bytes_for(std::size_t memory, std::size_t blocks);

  std::size_t block_size() const { return block_size_; }

  /// A buffer of `block_size()` words. It is granted even if the share is used up.
  Word* acquire();
  void release(Word* buffer);

  /// Stores the first `size` words of `buffer`, and points `buffer` at one to go on with.
  Block commit(Word*& buffer, std::size_t size);

  /// The words of a block. One that was spilled is read into `spare`.
  std::span<const Word> view(const Block& block, Buffer<Word>& spare);
  void copy(const Block& block, Word* out) { copy(block, 0, {out, block.size}); }
  /// Fills `out` with the words from `begin` on.
  void copy(const Block& block, std::size_t begin, std::span<Word> out);
  void prefetch(const Block& block) const;
  void free(Block& block);

  /// Calls `visit` on all blocks, from many threads and in any order, and frees them if `consume`.
  void visit_all(std::span<Block> blocks, bool consume, WordVisitor visit);
  /// Shortens each block to the length that `keep` returns, and frees it if that is 0. `keep` may
  /// reorder the words.
  void shorten_all(std::span<Block> blocks, FunctionRef<std::size_t(std::span<Word>)> keep);

  /// Sets `blocks` of the share aside for buffers that are yet to be acquired.
  void reserve(std::size_t blocks);
  /// The bytes of the blocks in use. Nobody may be changing them.
  std::size_t held() const { return in_use_ * block_size_ * sizeof(Word); }

 private:
  Word* take();
  /// From many threads, each with a buffer of its own for `view`.
  void for_each(std::span<Block> blocks, FunctionRef<void(Block&, Buffer<Word>&)> body);

  Context context_;
  std::size_t block_size_;
  std::size_t quota_;
  std::mutex mutex_;
  std::size_t in_use_ = 0;
  std::size_t reserved_ = 0;
  std::size_t carved_ = 0;
  std::vector<Buffer<Word>> slabs_;
  std::vector<Word*> unused_;
};

}  // namespace lfrgen
