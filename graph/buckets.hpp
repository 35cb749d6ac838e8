#pragma once

#include "graph/block_store.hpp"

namespace lfrgen {

/// Distributes words over consecutive key ranges without sorting them. It carries the messages of
/// the trades, as macrochunks and as microchunks, and is the first half of the edge sorter.
class Buckets {
 public:
  /// Bucket i takes the keys in [bounds[i], bounds[i + 1]).
  Buckets(std::vector<Edge> bounds, BlockStore& store);
  ~Buckets();

  std::size_t size() const { return bounds_.size() - 1; }
  Edge lower_bound(std::size_t bucket) const { return bounds_[bucket]; }
  Edge upper_bound(std::size_t bucket) const { return bounds_[bucket + 1]; }

  /// Workers may push at the same time: each has its own open block in every bucket.
  void push(std::span<const Edge> items);

  /// The number of items in a bucket that nobody is pushing to.
  Count count(std::size_t bucket) const;

  /// Empties a bucket that nobody is pushing to. The caller frees the blocks in `store()`.
  std::vector<Block> take(std::size_t bucket);
  BlockStore& store() { return store_; }

 private:
  struct Cursor {
    Edge* at = nullptr;
    Edge* end = nullptr;
  };

  void index_cells();
  std::size_t search(Edge item) const;
  [[gnu::noinline]] Cursor* make_room(Cursor* cursors, Edge item);
  void turn_over(std::size_t bucket, Cursor& cursor);
  std::size_t filled(const Cursor& cursor) const;

  BlockStore& store_;
  std::vector<Edge> bounds_;
  /// For each of many equal cells of the first nodes: a number whose sum with the node has the
  /// bucket in its upper half. A cell with several bounds gets bucket `size()`, which always seems
  /// full.
  std::vector<Count> cells_;
  Count cell_scale_ = 0;
  std::size_t stride_;
  std::vector<Cursor> cursors_;
  std::mutex mutex_;
  std::vector<std::vector<Block>> full_;
};

}  // namespace lfrgen
