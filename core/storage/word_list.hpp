#pragma once

#include "core/storage/block_store.hpp"

namespace lfrgen {

/// A sequence of words that stays in RAM while it fits its share of the budget, and continues in
/// scratch space when it does not. Fill it first, then read it as often as needed.
class WordList {
 public:
  explicit WordList(Context context);
  ~WordList();

  /// Thread-safe.
  void append(std::span<const Word> words);
  /// `append`, so that a list is an WordVisitor.
  auto appender() {
    return [this](std::span<const Word> words) { append(words); };
  }
  Count size() const { return size_; }

  /// Visits all words from many threads, in any order.
  void visit(WordVisitor visitor);
  /// The same, but leaves the list empty, and frees its space on the way.
  void drain(WordVisitor visitor);

  /// Reads the words in the order in which they were appended.
  class Reader final : public EdgeSource {
   public:
    explicit Reader(WordList& list);
    std::size_t read(std::span<Word> out) override;

   private:
    WordList& list_;
    std::size_t next_block_ = 0;
    SpanSource current_{{}};
    Buffer<Word> spare_;
  };

 private:
  void seal();

  BlockStore store_;
  std::mutex mutex_;
  std::vector<Block> blocks_;
  Word* open_ = nullptr;
  std::size_t open_size_ = 0;
  Count size_ = 0;
};

using EdgeList = WordList;

}  // namespace lfrgen
