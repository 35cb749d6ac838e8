#include "core/storage/sorter.hpp"

#include <cmath>

#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"
#include "core/support/radix_sort.hpp"

namespace lfrgen {
namespace {

// Of the share, an eighth holds leaves and a quarter the bucket that is being split.
constexpr double kTopShare = 0.6;
constexpr double kInnerShare = 0.25;
constexpr std::size_t kLeavesAWorker = 4;
constexpr std::size_t kLargestLeaf = 64 * kKiB;
/// Where the number of passes is the same, leaves stay in the second cache.
constexpr std::size_t kFastestLeaf = 16 * kKiB;
constexpr std::size_t kWidest = 512;
constexpr std::size_t kInnerWidest = 256;

std::size_t leaf_size(std::size_t memory) {
  return std::clamp<std::size_t>(
      memory / 8 / sizeof(Word) / ((kLeavesAWorker + 1) * worker_count()), 64, kLargestLeaf);
}

/// Leaves aim at half their limit, so that few need another pass.
std::size_t leaves_for(Count words, std::size_t leaf) { return 1 + 2 * words / leaf; }

/// As many buckets as leaves if that is possible with good blocks. Otherwise enough that each
/// can be split in RAM.
std::size_t top_fan_out(Count words, std::size_t memory) {
  const std::size_t widest = std::max<std::size_t>(2, memory / 4 / (worker_count() * 16 * kKiB));
  const std::size_t leaves = leaves_for(words, leaf_size(memory));
  if (leaves <= std::min(widest, kWidest)) return leaves;
  const std::size_t in_ram = 1 + words * sizeof(Word) / std::max<std::size_t>(memory / 8, 1);
  return std::min(widest, std::max(in_ram, 1 + leaves / (kInnerWidest / 2)));
}

std::size_t top_block_bytes(Count words, std::size_t memory, std::size_t buckets) {
  const std::size_t open = std::min(memory / 4, std::max(words * sizeof(Word) / 4, 16 * kKiB));
  return BlockStore::block_bytes_for(open, buckets * worker_count());
}

std::vector<Word> quantiles(Count range, std::size_t buckets, Sorter::Shape shape) {
  std::vector<Word> bounds{0};
  for (std::size_t i = 1; i < buckets; ++i) {
    double part = static_cast<double>(i) / static_cast<double>(buckets);
    if (shape == Sorter::Shape::kMinOfTwo) part = 1 - std::sqrt(1 - part);
    const Word bound = make_word(static_cast<Index>(part * static_cast<double>(range)), 0);
    if (bound > bounds.back()) bounds.push_back(bound);
  }
  bounds.push_back(std::max<Count>(range, 1) << 32);
  return bounds;
}

}  // namespace

Sorter::Sorter(Count range, Count expected, Shape shape, Context context)
    : context_(context),
      leaf_size_(leaf_size(context.memory)),
      top_fan_out_(top_fan_out(expected, context.memory)),
      top_store_(top_block_bytes(expected, context.memory, top_fan_out_), context.share(kTopShare)),
      inner_store_(
          std::clamp(
              BlockStore::block_bytes_for(context.memory / 16, kInnerWidest * worker_count()),
              std::min(4 * kKiB, top_store_.block_size() * sizeof(Word)), 16 * kKiB),
          context.share(kInnerShare)) {
  top_store_.reserve(top_fan_out_ * worker_count());
  levels_.push_back({std::make_unique<Buckets>(quantiles(range, top_fan_out_, shape), top_store_)});
}

Sorter::~Sorter() = default;

std::size_t Sorter::least_memory(Count words) {
  // Blocks have at least 16 KiB, and each has an entry in RAM.
  return worker_count() * 256 * kKiB +
         4 * sizeof(Block) * divide_up(words * sizeof(Word), 16 * kKiB);
}

void Sorter::push(std::span<const Word> words) {
  LFRGEN_ASSERT(!levels_.empty() && levels_.front().next == 0);  // Nobody is reading yet.
  size_.fetch_add(words.size(), std::memory_order_relaxed);
  levels_.front().buckets->push(words);
}

std::size_t Sorter::read(std::span<Word> out) {
  do {
    if (const std::size_t size = take_words(ready_, out)) return size;
    if (repeats_ > 0) {
      const std::size_t size = std::min(repeats_, out.size());
      std::fill_n(out.begin(), size, repeated_);
      repeats_ -= size;
      return size;
    }
  } while (refill());
  return 0;
}

bool Sorter::refill() {
  context_.progress.check();
  while (!levels_.empty() && levels_.back().next == levels_.back().buckets->size()) {
    levels_.pop_back();
  }
  if (levels_.empty()) return false;
  Level& level = levels_.back();
  if (level.buckets->count(level.next) > leaf_size_) {
    split_next(level);
  } else {
    sort_next(level);
  }
  return true;
}

std::size_t Sorter::fan_out(Count words) const {
  const std::size_t open_blocks = context_.memory / 16 / (inner_store_.block_size() * sizeof(Word));
  const std::size_t widest = std::clamp<std::size_t>(open_blocks / worker_count(), 4, kInnerWidest);
  return std::clamp<std::size_t>(leaves_for(words, std::min(leaf_size_, kFastestLeaf)), 4, widest);
}

void Sorter::split_next(Level& level) {
  Buckets& parent = *level.buckets;
  const std::size_t bucket = level.next++;
  const Count size = parent.count(bucket);
  const Word low = parent.lower_bound(bucket);
  const Word high = parent.upper_bound(bucket);
  if (high - low == 1) {
    repeated_ = low;
    repeats_ = size;
    for (Block& block : parent.take(bucket)) parent.store().free(block);
    return;
  }
  std::vector<Word> bounds{low};
  constexpr Word kOneUpper =
      make_word(1, 0);  // Buckets are fastest if the upper half alone decides.
  Word width = divide_up(high - low, fan_out(size));
  if (high - low > kOneUpper) width = divide_up(width, kOneUpper) * kOneUpper;
  while (bounds.back() < high)
    bounds.push_back(bounds.back() + std::min(width, high - bounds.back()));
  inner_store_.reserve((bounds.size() - 1) * worker_count());
  levels_.push_back({parent.split(bucket, std::move(bounds), inner_store_)});
}

void Sorter::sort_next(Level& level) {
  Buckets& buckets = *level.buckets;
  const std::size_t first_leaf = level.next;
  std::vector<std::size_t> offsets{0};
  while (level.next < buckets.size() && offsets.size() <= kLeavesAWorker * worker_count() &&
         buckets.count(level.next) <= leaf_size_) {
    offsets.push_back(offsets.back() + buckets.count(level.next++));
  }
  Word* const sorted = room_for(sorted_, offsets.back());
  unsorted_.resize(worker_count());
  parallel_for(offsets.size() - 1, [&](std::size_t leaf) {
    const std::span<Word> out(sorted + offsets[leaf], sorted + offsets[leaf + 1]);
    Word* const unsorted = room_for(unsorted_[worker_index()], out.size());
    Word* at = unsorted;
    for (Block& block : buckets.take(first_leaf + leaf)) {
      buckets.store().copy(block, at);
      at += block.size;
      buckets.store().free(block);
    }
    radix_sort({unsorted, at}, out);
  });
  LFRGEN_HEAVY_ASSERT(std::is_sorted(sorted, sorted + offsets.back()));
  ready_ = {sorted, offsets.back()};
}

WordStream stream_of(std::unique_ptr<Sorter> sorter) {
  const Count size = sorter->size();
  return {std::move(sorter), size};
}

}  // namespace lfrgen
