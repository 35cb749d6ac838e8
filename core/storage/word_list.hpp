#pragma once

#include <algorithm>
#include <optional>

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
  /// `append`, so that a list is a WordVisitor.
  auto appender() {
    return [this](std::span<const Word> words) { append(words); };
  }
  Count size() const { return size_; }

  /// Visits all words from many threads, in any order.
  void visit(WordVisitor visitor);
  /// The same, but leaves the list empty, and frees its space on the way.
  void drain(WordVisitor visitor);
  /// Moves the words that pass `test` to `out`, from many threads. The others change their order.
  template <class Test>
  void move_out(const Test& test, WordVisitor out) {
    shorten([&](std::span<Word> words) {
      const auto kept = static_cast<std::size_t>(
          std::partition(words.begin(), words.end(), std::not_fn(test)) - words.begin());
      out(words.subspan(kept));
      return kept;
    });
  }

  /// The words in the order in which they were appended. The list must outlive the stream.
  WordStream stream();
  /// The same from a list that is not needed again. Draining frees its space on the way.
  friend WordStream stream_of(std::unique_ptr<WordList> list);

  /// Fills `out` with the words from `begin` on, if no two appends have overlapped in time and none
  /// was moved out. Thread-safe.
  void copy(Count begin, std::span<Word> out);

  /// The same as a stream, which the list must outlive.
  WordStream stretch(Count begin, Count size);

 private:
  class Reader;

  Block take_open(Count coming);
  void seal();
  void shorten(FunctionRef<std::size_t(std::span<Word>)> keep);

  BlockStore store_;
  std::mutex mutex_;
  std::vector<Block> blocks_;
  /// The blocks with room that nobody is filling now.
  std::vector<Block> open_;
  Count size_ = 0;
};

/// A lazy stream of `size` words that `produce(visitor)` pushes from many threads. Draining it
/// takes them as they come. To be read in order they have to pass through scratch space first.
template <class Produce>
WordStream pushed(Count size, Context context, Produce produce) {
  struct Source final : WordSource {
    Source(Produce its_produce, Context its_context)
        : produce(std::move(its_produce)), context(its_context) {}
    void drain(WordVisitor visit) override { produce(visit); }
    std::size_t read(std::span<Word> out) override {
      if (!stored) {
        auto list = std::make_unique<WordList>(context.with(256 * kKiB));
        produce(list->appender());
        stored = stream_of(std::move(list));
      }
      return stored->read(out);
    }

    Produce produce;
    Context context;
    std::optional<WordStream> stored;
  };
  return {std::make_unique<Source>(std::move(produce), context), size};
}

}  // namespace lfrgen
