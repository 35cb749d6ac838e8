#include "core/storage/word_stream.hpp"

#include <algorithm>
#include <atomic>

#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"
#include "core/support/team.hpp"

namespace lfrgen {
namespace {

/// Room for the sorter's largest leaves.
constexpr std::size_t kWordsAVisit = 64 * kKiB;

}  // namespace

std::size_t take_words(std::span<const Word>& words, std::span<Word> out) {
  const std::size_t size = std::min(out.size(), words.size());
  std::copy_n(words.begin(), size, out.begin());
  words = words.subspan(size);
  return size;
}

void WordSource::drain(WordVisitor visit) {
  const std::size_t tokens = 2 * worker_count();
  Buffer<Word> ring(tokens * kHandOver);
  std::vector<std::span<Word>> filled(tokens);
  const auto produce = [&](std::size_t token) {
    const auto room = std::span(ring).subspan(token * kHandOver, kHandOver);
    filled[token] = room.first(read(room));
    return !filled[token].empty();
  };
  ordered_pipeline(
      tokens, produce, [&](std::size_t token) { visit(filled[token]); }, [](std::size_t) {});
}

void WordSource::skip(Count words) {
  Buffer<Word> skipped(std::min<Count>(words, kHandOver));
  while (words > 0) words -= read(std::span(skipped).first(std::min<Count>(words, kHandOver)));
}

Count WordSource::deal(Cuts /*cuts*/, Team& /*team*/) {
  invariant_broken("only a sorter is dealt", __FILE__, __LINE__);
}

void WordSource::preview(WordVisitor /*visit*/) {
  invariant_broken("only a sorter has a preview", __FILE__, __LINE__);
}

WordStream& WordStream::operator=(WordStream&& other) noexcept {
  source_ = std::move(other.source_);
  unread_ = std::exchange(other.unread_, 0);
  is_being_read_ = std::exchange(other.is_being_read_, false);
  block_ = std::exchange(other.block_, {});
  at_ = std::exchange(other.at_, 0);
  return *this;
}

std::size_t WordStream::read_source(std::span<Word> out) const {
  is_being_read_ = true;
  const std::size_t size = source_->read(out.first(std::min<Count>(out.size(), unread_)));
  LFRGEN_ALWAYS_ASSERT(size > 0);  // No word is lost.
  unread_ -= size;
  if (unread_ == 0) source_.reset();
  return size;
}

void WordStream::refill() const {
  LFRGEN_ALWAYS_ASSERT(unread_ > 0);
  block_.resize(kHandOver);
  block_.resize(read_source(block_));
  at_ = 0;
}

std::size_t WordStream::read(std::span<Word> out) {
  std::span<const Word> ready = std::span(block_).subspan(at_);
  std::size_t size = take_words(ready, out);
  at_ += size;
  while (size < out.size() && unread_ > 0) size += read_source(out.subspan(size));
  return size;
}

// The source stays after its last word, since reservations may still need it.
Reservation WordStream::reserve_next(std::span<Word> out) {
  if (at_ < block_.size() || unread_ == 0) return {out.first(read(out))};
  is_being_read_ = true;
  Reservation reservation = source_->reserve_next(out.first(std::min<Count>(out.size(), unread_)));
  LFRGEN_ALWAYS_ASSERT(!reservation.words.empty());
  unread_ -= reservation.words.size();
  return reservation;
}

Buffer<Word> WordStream::read_all() {
  if (at_ == 0 && unread_ == 0) return std::exchange(block_, {});
  Buffer<Word> words(size());
  read(words);
  return words;
}

void WordStream::read_up_to(Word last, Buffer<Word>& out) {
  while (!empty() && **this <= last) {
    const std::span<const Word> ready = std::span(block_).subspan(at_);
    const auto end = std::upper_bound(ready.begin(), ready.end(), last);
    out.insert(out.end(), ready.begin(), end);
    at_ += static_cast<std::size_t>(end - ready.begin());
  }
}

void WordStream::skip(Count words) {
  const std::size_t ready = std::min<Count>(words, block_.size() - at_);
  at_ += ready;
  if (words == ready) return;
  LFRGEN_ALWAYS_ASSERT(words - ready <= unread_);
  is_being_read_ = true;
  source_->skip(words - ready);
  unread_ -= words - ready;
}

void WordStream::deal(Cuts cuts, Team& team) {
  if (team.is_alone()) return;
  LFRGEN_ALWAYS_ASSERT(source_ && !is_being_read_);
  unread_ = source_->deal(cuts, team);
}

void WordStream::drain_block(WordVisitor visit) {
  const std::span<const Word> ready = std::span(block_).subspan(at_);
  parallel_ranges(ready.size(), 4 * kHandOver, [&](std::size_t begin, std::size_t end) {
    visit(ready.subspan(begin, end - begin));
  });
}

void WordStream::drain(WordVisitor visit) {
  if (is_being_read_) return drain_in_order(visit);
  drain_block(visit);
  std::atomic<Count> visited{0};
  if (source_) {
    source_->drain([&](std::span<const Word> words) {
      visited.fetch_add(words.size(), std::memory_order_relaxed);
      visit(words);
    });
  }
  LFRGEN_ALWAYS_ASSERT(visited == unread_ || unread_ == kUnknownSize);
  *this = {};
}

std::size_t WordStream::memory_for_serial_drain() {
  return (worker_count() + 1) * kWordsAVisit * sizeof(Word);
}

void WordStream::drain_serially(WordVisitor visit) {
  std::vector<std::pair<Buffer<Word>, Reservation>> ring(worker_count() + 1);
  const std::size_t room = std::min<Count>(size(), kWordsAVisit);
  const auto take = [&](std::size_t token) {
    ring[token].second = reserve_next({room_for(ring[token].first, room), room});
    return !ring[token].second.words.empty();
  };
  const auto fill = [&](std::size_t token) {
    if (ring[token].second.fill) ring[token].second.fill();
  };
  ordered_pipeline(
      ring.size(), take, fill, [&](std::size_t token) { visit(ring[token].second.words); },
      Helps::kAnyTask);
  *this = {};
}

void WordStream::drain_in_order(WordVisitor visit) {
  Buffer<Word> words(kHandOver);
  while (const std::size_t size = read(words)) visit(std::span(words).first(size));
  *this = {};
}

std::size_t WordStream::held() const {
  return sizeof(Word) * block_.size() + (source_ ? source_->held() : 0);
}

}  // namespace lfrgen
