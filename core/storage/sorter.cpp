#include "core/storage/sorter.hpp"

#include <cmath>

#include "core/storage/dealing.hpp"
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

Count Sorter::deal(Cuts cuts, Team& team) {
  return size_ = deal_in_order(*levels_.front().buckets, cuts, team, inner_store_);
}

void Sorter::preview(WordVisitor visit) {
  const Buckets& buckets = *levels_.front().buckets;
  for (std::size_t bucket = 0; bucket < buckets.size(); ++bucket) {
    std::vector<Block> blocks = buckets.blocks(bucket);
    top_store_.visit_all(blocks, false, visit);
  }
}

std::size_t Sorter::read(std::span<Word> out) {
  if (find_next()) sort_next();
  if (repeats_ == 0) return take_words(ready_, out);
  const std::size_t size = std::min(repeats_, out.size());
  std::fill_n(out.begin(), size, repeated_);
  repeats_ -= size;
  return size;
}

Reservation Sorter::reserve_next(std::span<Word> out) {
  std::vector<Leaf> leaves;
  if (find_next()) leaves = take_leaves(~std::size_t{0}, kFastestLeaf, out.size());
  if (leaves.empty()) return WordSource::reserve_next(out);
  out = out.first(leaves.back().end);
  return {out, [this, out, own = std::move(leaves)]() mutable {
            for (Leaf& leaf : own) sort_leaf(leaf, out.data());
          }};
}

/// Goes on until words are ready or none are left, or until the next ones are in a leaf. Returns
/// whether it is the latter.
bool Sorter::find_next() {
  while (ready_.empty() && repeats_ == 0 && !levels_.empty()) {
    context_.progress.check();
    Level& level = levels_.back();
    if (level.next == level.buckets->size()) {
      levels_.pop_back();
    } else if (const Count size = level.buckets->count(level.next); size == 0) {
      ++level.next;
    } else if (size > leaf_size_) {
      split_next();
    } else {
      return true;
    }
  }
  return false;
}

std::size_t Sorter::fan_out(Count words) const {
  const std::size_t open_blocks = context_.memory / 16 / (inner_store_.block_size() * sizeof(Word));
  const std::size_t widest = std::clamp<std::size_t>(open_blocks / worker_count(), 4, kInnerWidest);
  return std::clamp<std::size_t>(leaves_for(words, std::min(leaf_size_, kFastestLeaf)), 4, widest);
}

void Sorter::split_next() {
  Level& level = levels_.back();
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

std::vector<Sorter::Leaf> Sorter::take_leaves(std::size_t most, std::size_t enough_words,
                                              std::size_t most_words) {
  if (unsorted_.empty()) unsorted_.resize(worker_count());
  auto& [buckets, next] = levels_.back();
  std::vector<Leaf> leaves;
  for (std::size_t words = 0;
       next < buckets->size() && leaves.size() < most && words < enough_words; ++next) {
    const Count size = buckets->count(next);
    if (size > std::min(leaf_size_, most_words - words)) break;
    leaves.push_back({&buckets->store(), buckets->take(next), words, words + size});
    words += size;
  }
  return leaves;
}

void Sorter::sort_leaf(Leaf& leaf, Word* out) {
  Word* const unsorted = room_for(unsorted_[worker_index()], leaf.end - leaf.begin);
  Word* at = unsorted;
  for (Block& block : leaf.blocks) {
    leaf.store->copy(block, at);
    at += block.size;
    leaf.store->free(block);
  }
  radix_sort({unsorted, at}, {out + leaf.begin, out + leaf.end});
  LFRGEN_HEAVY_ASSERT(std::is_sorted(out + leaf.begin, out + leaf.end));
}

void Sorter::sort_next() {
  constexpr std::size_t kAny = ~std::size_t{0};
  std::vector<Leaf> leaves = take_leaves(kLeavesAWorker * worker_count(), kAny, kAny);
  Word* const sorted = room_for(sorted_, leaves.back().end);
  parallel_for(leaves.size(), [&](std::size_t i) { sort_leaf(leaves[i], sorted); });
  ready_ = {sorted, leaves.back().end};
  LFRGEN_HEAVY_ASSERT(std::is_sorted(ready_.begin(), ready_.end()));
}

WordStream stream_of(std::unique_ptr<Sorter> sorter) {
  const Count size = sorter->size();
  return {std::move(sorter), size};
}

}  // namespace lfrgen
