#pragma once

#include <optional>

#include "core/storage/block_store.hpp"
#include "core/storage/bucket_index.hpp"

namespace lfrgen {

/// Distributes words over consecutive key ranges without sorting them. It carries the messages of
/// the trades, in chunks of both sizes, and is the first half of the sorter.
class Buckets {
 public:
  /// Bucket i takes the keys in [bounds[i], bounds[i + 1]).
  Buckets(std::vector<Word> bounds, BlockStore& store);
  ~Buckets();

  std::size_t size() const { return index_.size(); }
  Word lower_bound(std::size_t bucket) const { return index_.bound(bucket); }
  Word upper_bound(std::size_t bucket) const { return index_.bound(bucket + 1); }

  /// Workers may push at the same time: each has its own open block in every bucket.
  void push(std::span<const Word> items);
  /// The same for items that are known to be for one bucket.
  void append(std::size_t bucket, std::span<const Word> items);

  /// The number of items in a bucket that nobody is pushing to.
  Count count(std::size_t bucket) const;
  bool empty() const;

  /// The blocks of a bucket that nobody is pushing to. It keeps them.
  std::vector<Block> blocks(std::size_t bucket) const;
  /// Empties a bucket that nobody is pushing to. The caller frees the blocks in `store()`.
  std::vector<Block> take(std::size_t bucket);
  /// Takes a full block, if there is one. Others may be pushing.
  std::optional<Block> take_full(std::size_t bucket);
  /// Empties a bucket that nobody is pushing to into finer ones, on all threads.
  std::unique_ptr<Buckets> split(std::size_t bucket, std::vector<Word> bounds, BlockStore& store);
  BlockStore& store() { return store_; }

 private:
  Cursors own_cursors();
  void replace_block(std::size_t bucket, Cursors cursors);
  std::size_t filled(std::size_t cursor) const;

  BlockStore& store_;
  BucketIndex index_;
  /// Each worker has its Cursors at a multiple of this.
  std::size_t stride_;
  std::vector<Word*> at_;
  std::vector<Word*> end_;
  std::mutex mutex_;
  std::vector<std::vector<Block>> full_;
};

}  // namespace lfrgen
