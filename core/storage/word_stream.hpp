#pragma once

#include <array>
#include <functional>
#include <memory>
#include <span>

#include "core/support/buffer.hpp"
#include "core/support/function_ref.hpp"
#include "core/support/word.hpp"

namespace lfrgen {

/// Takes a block of words, from many threads at once unless its caller says otherwise.
using WordVisitor = FunctionRef<void(std::span<const Word>)>;

/// The number of words that are handed over at a time.
inline constexpr std::size_t kHandOver = 4096;

/// Room for the next words of a stream. Unless `fill` is empty, they are there only after it has
/// been called, which any one thread may do while the stream goes on.
struct Reservation {
  std::span<Word> words;
  std::function<void()> fill{};
};

class Team;

/// Where sorted words may be cut between processes. At most one of the two is set.
struct Cuts {
  /// Only after a multiple of so many words.
  Count unit = 1;
  /// Not between words that differ only in so many low bits.
  unsigned free_bits = 0;
};

/// What is behind a stream. It is either read or drained, once.
class WordSource {
 public:
  virtual ~WordSource() = default;
  /// Fills a prefix of `out` and returns its length, which is 0 only at the end.
  virtual std::size_t read(std::span<Word> out) = 0;
  /// The same, but it may put the work off.
  virtual Reservation reserve_next(std::span<Word> out) { return {out.first(read(out))}; }
  /// Visits all words, in any order. Unless it is overridden, one thread at a time reads.
  virtual void drain(WordVisitor visit);
  /// Passes over the next words, which it has. Unless it is overridden, it reads them.
  virtual void skip(Count words);
  // Only a sorter has these two.
  virtual Count deal(Cuts cuts, Team& team);
  virtual void preview(WordVisitor visit);
  /// The bytes of stored words that it keeps in RAM.
  virtual std::size_t held() const { return 0; }
};

/// An STXXL stream of known length that can also be read block-wise, or from many threads.
///
/// It owns its source, which is lazy or a handle on stored blocks, and frees it after the last
/// word.
class WordStream {
 public:
  using value_type = Word;

  /// For one process's part of a stream, if that is counted only as it comes. It must be drained.
  static constexpr Count kUnknownSize = ~Count{0};

  WordStream() = default;
  WordStream(std::unique_ptr<WordSource> source, Count size)
      : source_(std::move(source)), unread_(size) {}
  explicit WordStream(Buffer<Word> words) : block_(std::move(words)) {}
  /// Leaves `other` empty.
  WordStream(WordStream&& other) noexcept { *this = std::move(other); }
  WordStream& operator=(WordStream&& other) noexcept;

  /// The number of words that are left.
  Count size() const { return unread_ + (block_.size() - at_); }
  bool empty() const { return at_ == block_.size() && unread_ == 0; }
  const Word& operator*() const {
    if (at_ == block_.size()) refill();
    return block_[at_];
  }
  WordStream& operator++() {
    if (at_ == block_.size()) refill();
    ++at_;
    return *this;
  }

  /// Fills `out` unless the stream ends first. Returns the number of words read.
  std::size_t read(std::span<Word> out);
  /// Takes a prefix of `out`, which is empty only at the end. The stream has to outlive the
  /// reservation, and from now on is read in no other way.
  Reservation reserve_next(std::span<Word> out);
  Buffer<Word> read_all();
  /// For a sorted stream: appends the words that are no larger than `last`.
  void read_up_to(Word last, Buffer<Word>& out);
  void skip(Count words);

  // These two are for a sorter's stream of which nothing has been read.

  /// Collective. The processes' streams become consecutive, even stretches of one sorted stream.
  void deal(Cuts cuts, Team& team);
  /// Visits the words from many threads, in any order, and keeps them.
  void preview(WordVisitor visit) { source_->preview(visit); }
  /// Visits the rest from many threads, in any order.
  void drain(WordVisitor visit);
  /// Visits the rest in order, on the calling thread.
  void drain_in_order(WordVisitor visit);

  /// The same on any one thread at a time, while the others fill the next reservations. Those take
  /// `memory_for_serial_drain()`.
  void drain_serially(WordVisitor visit);
  static std::size_t memory_for_serial_drain();

  std::size_t held() const;

 private:
  void refill() const;
  std::size_t read_source(std::span<Word> out) const;
  void drain_block(WordVisitor visit);

  // Nothing is read before it is asked for, and STXXL asks through const members.
  mutable std::unique_ptr<WordSource> source_;
  mutable Count unread_ = 0;
  mutable bool is_being_read_ = false;
  mutable Buffer<Word> block_;
  mutable std::size_t at_ = 0;
};

/// Moves a prefix of `words` to `out`, and returns its length.
std::size_t take_words(std::span<const Word>& words, std::span<Word> out);

/// Visits `map(word)` for each of `words`.
template <class Map>
void visit_mapped(std::span<const Word> words, const Map& map, WordVisitor visit) {
  std::array<Word, kHandOver> block;
  while (!words.empty()) {
    const std::size_t size = std::min(words.size(), block.size());
    for (std::size_t i = 0; i < size; ++i) block[i] = map(words[i]);
    visit(std::span(block).first(size));
    words = words.subspan(size);
  }
}

/// The lazy stream of `map(word)`. `map` is called from many threads, and outlives `in`.
template <class Map>
WordStream mapped(WordStream in, Map map) {
  struct Source final : WordSource {
    Source(Map its_map, WordStream its_in) : map(std::move(its_map)), in(std::move(its_in)) {}
    std::size_t read(std::span<Word> out) override {
      const std::size_t size = in.read(out);
      for (Word& word : out.first(size)) word = map(word);
      return size;
    }
    void drain(WordVisitor visit) override {
      in.drain([&](std::span<const Word> words) { visit_mapped(words, map, visit); });
    }
    std::size_t held() const override { return in.held(); }

    Map map;
    WordStream in;
  };
  const Count size = in.size();
  return {std::make_unique<Source>(std::move(map), std::move(in)), size};
}

/// The same words, which `see` is shown on their way. It is called as the stream's reader is.
template <class See>
WordStream watched(WordStream in, See see) {
  struct Source final : WordSource {
    Source(See its_see, WordStream its_in) : see(std::move(its_see)), in(std::move(its_in)) {}
    std::size_t read(std::span<Word> out) override {
      const std::size_t size = in.read(out);
      see(out.first(size));
      return size;
    }
    void drain(WordVisitor visit) override {
      in.drain([&](std::span<const Word> words) {
        see(words);
        visit(words);
      });
    }
    std::size_t held() const override { return in.held(); }

    See see;
    WordStream in;
  };
  const Count size = in.size();
  return {std::make_unique<Source>(std::move(see), std::move(in)), size};
}

/// Collects single words into blocks for a visitor, which must outlive it. End with `flush`.
class WordCollector {
 public:
  explicit WordCollector(WordVisitor out) : out_(out) { block_.reserve(kHandOver); }
  void push(Word word) {
    block_.push_back(word);
    if (block_.size() == kHandOver) flush();
  }
  void flush() {
    if (!block_.empty()) out_(block_);
    block_.clear();
  }

 private:
  WordVisitor out_;
  Buffer<Word> block_;
};

}  // namespace lfrgen
