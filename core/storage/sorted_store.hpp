#pragma once

#include "core/storage/sorter.hpp"
#include "core/storage/word_list.hpp"

namespace lfrgen {

/// Words that are gathered once, and then looked up in sorted order. They stay in RAM as far as the
/// share allows. In a team, every process ends with the words of all.
class SortedStore {
 public:
  /// The first three are as for a `Sorter`.
  SortedStore(Count range, Count expected, Sorter::Shape shape, Context context);

  static std::size_t least_memory(Count words);
  /// The share in which so many words need no scratch space.
  static std::size_t ample_memory(Count words) { return 28 * words; }

  /// Thread-safe.
  void push(std::span<const Word> words) { sorter_->push(words); }
  /// Collective, and ends the pushing. If `take_repeat` is not null, it gets every further copy of
  /// a word, which is then left out.
  void seal(Team& team, const std::function<void(Word)>& take_repeat = nullptr);

  /// In increasing order.
  WordList& words() { return words_; }
  /// Thread-safe. In scratch space it reads at most a page or two.
  bool contains(Word word);

 private:
  static constexpr std::size_t kLongestStride = 512;

  void append(std::span<const Word> sorted);

  Count range_;
  Sorter::Shape shape_;
  Context context_;
  std::unique_ptr<Sorter> sorter_;
  WordList words_;
  /// The first word of each stretch of `stride_` words.
  Buffer<Word> fences_;
  std::size_t stride_ = kLongestStride;
};

}  // namespace lfrgen
