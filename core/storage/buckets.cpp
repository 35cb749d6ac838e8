#include "core/storage/buckets.hpp"

#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {

Buckets::Buckets(std::vector<Word> bounds, BlockStore& store)
    : store_(store),
      index_(std::move(bounds)),
      stride_(size() + 16),  // Keeps two workers' cursors off one cache line.
      at_(stride_ * worker_count()),
      end_(at_.size()),
      full_(size()) {}

Buckets::~Buckets() {
  for (std::size_t bucket = 0; bucket < size(); ++bucket) {
    for (Block& block : take(bucket)) store_.free(block);
  }
}

void Buckets::push(std::span<const Word> items) {
  LFRGEN_HEAVY_ASSERT(std::all_of(items.begin(), items.end(), [&](Word item) {
    return lower_bound(0) <= item && item < upper_bound(size() - 1);
  }));
  const Cursors cursors = own_cursors();
  while (true) {
    items = items.subspan(index_.distribute(items, cursors));
    if (items.empty()) return;
    const std::size_t bucket = index_.search(items.front());
    if (cursors.full(bucket)) replace_block(bucket, cursors);
    *cursors.at[bucket]++ = items.front();
    items = items.subspan(1);
  }
}

void Buckets::append(std::size_t bucket, std::span<const Word> items) {
  const Cursors cursors = own_cursors();
  while (!items.empty()) {
    if (cursors.full(bucket)) replace_block(bucket, cursors);
    cursors.at[bucket] += take_words(items, {cursors.at[bucket], cursors.end[bucket]});
  }
}

Cursors Buckets::own_cursors() {
  const std::size_t own = worker_index() * stride_;
  LFRGEN_ASSERT(own < at_.size());
  return {&at_[own], &end_[own]};
}

void Buckets::replace_block(std::size_t bucket, Cursors cursors) {
  Word* buffer = nullptr;
  if (cursors.at[bucket] == nullptr) {
    buffer = store_.acquire();
  } else {
    buffer = cursors.end[bucket] - store_.block_size();
    const Block block = store_.commit(buffer, store_.block_size());
    const std::scoped_lock lock(mutex_);
    full_[bucket].push_back(block);
  }
  cursors.at[bucket] = buffer;
  cursors.end[bucket] = buffer + store_.block_size();
}

std::size_t Buckets::filled(std::size_t cursor) const {
  if (at_[cursor] == nullptr) return 0;
  return store_.block_size() - static_cast<std::size_t>(end_[cursor] - at_[cursor]);
}

Count Buckets::count(std::size_t bucket) const {
  Count items = full_[bucket].size() * store_.block_size();
  for (std::size_t i = bucket; i < at_.size(); i += stride_) items += filled(i);
  return items;
}

bool Buckets::empty() const {
  for (std::size_t bucket = 0; bucket < size(); ++bucket) {
    if (count(bucket) > 0) return false;
  }
  return true;
}

std::vector<Block> Buckets::blocks(std::size_t bucket) const {
  std::vector<Block> all = full_[bucket];
  for (std::size_t i = bucket; i < at_.size(); i += stride_) {
    if (at_[i] != nullptr) all.push_back({end_[i] - store_.block_size(), {}, filled(i)});
  }
  return all;
}

std::vector<Block> Buckets::take(std::size_t bucket) {
  std::vector<Block> all = blocks(bucket);
  release(full_[bucket]);
  for (std::size_t i = bucket; i < at_.size(); i += stride_) at_[i] = end_[i] = nullptr;
  return all;
}

std::optional<Block> Buckets::take_full(std::size_t bucket) {
  const std::scoped_lock lock(mutex_);
  if (full_[bucket].empty()) return std::nullopt;
  const Block block = full_[bucket].back();
  full_[bucket].pop_back();
  return block;
}

std::unique_ptr<Buckets> Buckets::split(std::size_t bucket, std::vector<Word> bounds,
                                        BlockStore& store) {
  auto finer = std::make_unique<Buckets>(std::move(bounds), store);
  std::vector<Block> blocks = take(bucket);
  store_.visit_all(blocks, true, [&](std::span<const Word> items) { finer->push(items); });
  return finer;
}

}  // namespace lfrgen
