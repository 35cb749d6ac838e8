#include "core/storage/dealing.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/storage/outbox.hpp"
#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// Each pass narrows a splitter's keys down by this factor.
constexpr std::size_t kCells = 512;

/// Where a process's part begins: after `target` words of all processes. The word that stands there
/// is among the `inside` ones in [low, high), which follow `before` others.
struct Splitter {
  Count target = 0;
  std::size_t bucket = 0;
  Word low = 0;
  Word high = 0;
  Count before = 0;
  Count inside = 0;

  bool is_open() const { return before < target && high - low > 1; }
  /// Whether the cut goes through a run of equal words.
  bool is_tied() const { return before < target; }
  unsigned shift() const {
    return static_cast<unsigned>(std::bit_width((high - low - 1) / kCells));
  }

  /// Goes to the cell that has the target, and returns its index. That may be the end.
  std::size_t advance(std::span<const Count> cells) {
    std::size_t cell = 0;
    for (; cell < cells.size() && before + cells[cell] <= target; ++cell) before += cells[cell];
    inside = cell < cells.size() ? cells[cell] : 0;
    return cell;
  }
};

class Redistribution {
 public:
  Redistribution(Buckets& buckets, Team& team)
      : buckets_(buckets), team_(team), parts_(team.size() + 1) {}

  void choose(Cuts cuts) {
    aim(cuts.unit);
    while (std::any_of(parts_.begin(), parts_.end(), std::mem_fn(&Splitter::is_open))) narrow();
    if (cuts.free_bits == 0) return;
    for (Splitter& part : parts_) {
      if (part.low < parts_.back().low) part.low = part.low >> cuts.free_bits << cuts.free_bits;
      part.before = part.target;
    }
  }

  void move(BlockStore& spare) {
    Outbox outbox(team_);
    for (Index bucket = 0; bucket < buckets_.size(); ++bucket) {
      std::vector<Word> bounds = bounds_within(bucket);
      if (bounds.size() > 2 || is_tie(bounds.front())) {
        part_out(bucket, *buckets_.split(bucket, std::move(bounds), spare), outbox);
      } else if (const Index owner = owner_of(bounds.front()); owner != team_.own()) {
        outbox.add(owner, bucket, buckets_.store(), buckets_.take(bucket));
      }
    }
    outbox.ship([&](Index /*from*/, Index bucket, std::span<const Word> words) {
      buckets_.append(bucket, words);
    });
    restore_ties();
  }

 private:
  void aim(Count unit) {
    std::vector<Count> counts(buckets_.size());
    for (std::size_t bucket = 0; bucket < counts.size(); ++bucket)
      counts[bucket] = buckets_.count(bucket);
    team_.sum(counts);
    const Count total = std::accumulate(counts.begin(), counts.end(), Count{0});
    for (Index process = 1; process <= team_.size(); ++process) {
      Splitter& part = parts_[process];
      part.target = std::min(total, unit * team_.cut(divide_up(total, unit), process));
      part.bucket = part.advance(counts);
      part.low = buckets_.lower_bound(part.bucket);
      part.high = part.inside > 0 ? buckets_.upper_bound(part.bucket) : part.low;
    }
  }

  void narrow() {
    std::vector<Count> cells(parts_.size() * kCells, 0);
    parallel_for(parts_.size(), [&](std::size_t i) {
      if (parts_[i].is_open()) count(parts_[i], &cells[i * kCells]);
    });
    team_.sum(cells);
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      Splitter& part = parts_[i];
      if (!part.is_open()) continue;
      const Word width = Word{1} << part.shift();
      part.low += width * part.advance(std::span(cells).subspan(i * kCells, kCells));
      part.high = part.low + std::min(width, part.high - part.low);
    }
  }

  void count(const Splitter& part, Count* cells) {
    const unsigned shift = part.shift();
    Buffer<Word> spare;
    for (const Block& block : buckets_.blocks(part.bucket)) {
      for (const Word word : buckets_.store().view(block, spare)) {
        if (word - part.low < part.high - part.low) ++cells[(word - part.low) >> shift];
      }
    }
  }

  std::vector<Splitter>::const_iterator first_after(Word word) const {
    return std::partition_point(parts_.begin(), parts_.end(),
                                [&](const Splitter& part) { return part.low <= word; });
  }
  Index owner_of(Word word) const {
    return static_cast<Index>(first_after(word) - parts_.begin() - 1);
  }
  bool is_tie(Word word) const {
    const Splitter& part = parts_[owner_of(word)];
    return part.low == word && part.is_tied();
  }

  /// Its own, and those between which all words have one owner or are one tie.
  std::vector<Word> bounds_within(std::size_t bucket) const {
    const Word end = buckets_.upper_bound(bucket);
    std::vector<Word> bounds{buckets_.lower_bound(bucket)};
    while (bounds.back() < end) {
      const Word at = bounds.back();
      bounds.push_back(is_tie(at) ? at + 1 : std::min(end, first_after(at)->low));
    }
    return bounds;
  }

  void part_out(Index bucket, Buckets& pieces, Outbox& outbox) {
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
      const Word low = pieces.lower_bound(piece);
      if (is_tie(low)) continue;
      std::vector<Block> blocks = pieces.take(piece);
      if (const Index owner = owner_of(low); owner != team_.own()) {
        outbox.add(owner, bucket, pieces.store(), blocks);
        continue;
      }
      pieces.store().visit_all(
          blocks, true, [&](std::span<const Word> words) { buckets_.append(bucket, words); });
    }
  }

  /// Equal words need not be sent: each process makes as many as its part has of them.
  void restore_ties() {
    const Splitter& begin = parts_[team_.own()];
    const Splitter& end = parts_[team_.own() + 1];
    const auto restore = [&](const Splitter& tie) {
      const std::vector<Word> copies(kHandOver, tie.low);
      const Count stop = std::min(end.target, tie.before + tie.inside);
      for (Count at = std::max(begin.target, tie.before); at < stop; at += kHandOver)
        buckets_.append(tie.bucket, std::span(copies).first(std::min(kHandOver, stop - at)));
    };
    if (begin.is_tied()) restore(begin);
    if (end.is_tied() && !(begin.is_tied() && begin.low == end.low)) restore(end);
  }

  Buckets& buckets_;
  Team& team_;
  /// One for each process, and one for the end.
  std::vector<Splitter> parts_;
};

}  // namespace

Count deal_in_order(Buckets& buckets, Cuts cuts, Team& team, BlockStore& spare) {
  LFRGEN_ASSERT(cuts.unit == 1 || cuts.free_bits == 0);
  Redistribution words(buckets, team);
  words.choose(cuts);
  words.move(spare);
  Count size = 0;
  for (std::size_t bucket = 0; bucket < buckets.size(); ++bucket) size += buckets.count(bucket);
  return size;
}

}  // namespace lfrgen
