#pragma once

#include <memory>

#include "core/storage/buckets.hpp"

namespace lfrgen {

/// A parallel distribution sort within a memory share. Push everything, then read it in order.
///
/// Words go to buckets as they arrive. Reading sorts a few cache-sized buckets at a time, and
/// distributes a larger one again, so any keys work; the expected shape only saves passes.
class Sorter final : public WordSource {
 public:
  /// How the upper halves are spread: evenly, or as the smaller of two random numbers.
  enum class Shape { kEven, kMinOfTwo };

  /// About `expected` words will come, each with an upper half below `range`.
  Sorter(Count range, Count expected, Shape shape, Context context);
  ~Sorter() override;

  /// The least share with which sorting `words` keeps its blocks and their index in bounds.
  static std::size_t least_memory(Count words);

  /// Thread-safe.
  void push(std::span<const Word> words);
  auto pusher() {
    return [this](std::span<const Word> words) { push(words); };
  }
  Count size() const { return size_; }

  std::size_t read(std::span<Word> out) override;
  /// Leaves the sorting to the reservation, if `out` has room for the next bucket.
  Reservation reserve_next(std::span<Word> out) override;
  /// All processes have made theirs with the same arguments, and `expected` is for all together.
  Count deal(Cuts cuts, Team& team) override;
  void preview(WordVisitor visit) override;
  std::size_t held() const override { return top_store_.held() + inner_store_.held(); }

 private:
  struct Level {
    std::unique_ptr<Buckets> buckets;
    std::size_t next = 0;
  };

  /// A bucket that is sorted in the cache, and its place among those that were taken with it.
  struct Leaf {
    BlockStore* store;
    std::vector<Block> blocks;
    std::size_t begin;
    std::size_t end;
  };

  std::size_t fan_out(Count words) const;
  bool find_next();
  void split_next();
  std::vector<Leaf> take_leaves(std::size_t most, std::size_t enough_words, std::size_t most_words);
  void sort_leaf(Leaf& leaf, Word* out);
  void sort_next();

  Context context_;
  std::size_t leaf_size_;
  std::size_t top_fan_out_;
  BlockStore top_store_;
  BlockStore inner_store_;
  std::vector<Level> levels_;
  std::atomic<Count> size_{0};
  /// What is left of a large bucket in which all keys are equal.
  Word repeated_ = 0;
  Count repeats_ = 0;
  /// A leaf for each worker.
  std::vector<Buffer<Word>> unsorted_;
  Buffer<Word> sorted_;
  std::span<const Word> ready_;
};

/// Ends the pushing.
WordStream stream_of(std::unique_ptr<Sorter> sorter);

}  // namespace lfrgen
