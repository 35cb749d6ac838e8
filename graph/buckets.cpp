#include "graph/buckets.hpp"

#include <array>

#include "graph/parallel.hpp"

namespace lfrgen {

Buckets::Buckets(std::vector<Edge> bounds, BlockStore& store)
    : store_(store),
      bounds_(std::move(bounds)),
      stride_(size() + 8),  // Keeps two workers' cursors off one cache line.
      cursors_(stride_ * worker_count()),
      full_(size()) {
  index_cells();
}

Buckets::~Buckets() {
  for (std::size_t bucket = 0; bucket < size(); ++bucket) {
    for (Block& block : take(bucket)) store_.free(block);
  }
}

void Buckets::index_cells() {
  const Count lowest = first(bounds_.front());
  const Count span = first(bounds_.back() - 1) - lowest + 1;
  const Count cells = std::min<Count>(span, 2 * size());
  cell_scale_ = (cells << 32) / span;
  cells_.resize(cells);
  const auto start = [&](Count cell) {
    return lowest + std::min(span, divide_up(cell << 32, cell_scale_));
  };
  for (Count cell = 0; cell < cells; ++cell) {
    const std::size_t low = search(std::max(bounds_.front(), start(cell) << 32));
    const std::size_t high = search(std::min(bounds_.back(), start(cell + 1) << 32) - 1);
    if (high <= low) {
      cells_[cell] = Count{low} << 32;
    } else if (high == low + 1 && second(bounds_[high]) == 0) {
      cells_[cell] = (Count{high} << 32) - (first(bounds_[high]) - lowest);
    } else {
      cells_[cell] = Count{size()} << 32;
    }
  }
}

std::size_t Buckets::search(Edge item) const {
  return static_cast<std::size_t>(std::upper_bound(bounds_.begin(), bounds_.end(), item) -
                                  bounds_.begin() - 1);
}

void Buckets::push(std::span<const Edge> items) {
  Cursor* const cursors = &cursors_[worker_index() * stride_];
  const Count* const cells = cells_.data();
  const Count lowest = first(bounds_.front());
  const Count scale = cell_scale_;
  const auto cursor_of = [&](Edge item) {
    const Count key = first(item) - lowest;
    return &cursors[(cells[key * scale >> 32] + key) >> 32];
  };
  const auto append = [&](Cursor* cursor, Edge item) {
    if (cursor->at == cursor->end) [[unlikely]] {
      cursor = make_room(cursors, item);
    }
    Edge* const at = cursor->at++;
    *at = item;
    __builtin_prefetch(at + 16, 1, 2);
  };
  // Four lookups at a time, ahead of the stores that the processor would make them wait for.
  const Edge* item = items.data();
  for (const Edge* const stop = item + items.size() / 4 * 4; item != stop; item += 4) {
    const std::array<Cursor*, 4> found{cursor_of(item[0]), cursor_of(item[1]), cursor_of(item[2]),
                                       cursor_of(item[3])};
#pragma GCC unroll 4
    for (std::size_t i = 0; i < found.size(); ++i) append(found[i], item[i]);
  }
  for (; item != items.data() + items.size(); ++item) append(cursor_of(*item), *item);
}

Buckets::Cursor* Buckets::make_room(Cursor* cursors, Edge item) {
  const std::size_t bucket = search(item);
  if (cursors[bucket].at == cursors[bucket].end) turn_over(bucket, cursors[bucket]);
  return &cursors[bucket];
}

void Buckets::turn_over(std::size_t bucket, Cursor& cursor) {
  Edge* buffer = nullptr;
  if (cursor.at == nullptr) {
    buffer = store_.acquire();
  } else {
    buffer = cursor.end - store_.block_size();
    const Block block = store_.commit(buffer, store_.block_size());
    const std::scoped_lock lock(mutex_);
    full_[bucket].push_back(block);
  }
  cursor = {buffer, buffer + store_.block_size()};
}

std::size_t Buckets::filled(const Cursor& cursor) const {
  if (cursor.at == nullptr) return 0;
  return store_.block_size() - static_cast<std::size_t>(cursor.end - cursor.at);
}

Count Buckets::count(std::size_t bucket) const {
  Count items = full_[bucket].size() * store_.block_size();
  for (std::size_t i = bucket; i < cursors_.size(); i += stride_) items += filled(cursors_[i]);
  return items;
}

std::vector<Block> Buckets::take(std::size_t bucket) {
  std::vector<Block> blocks = std::exchange(full_[bucket], {});
  for (std::size_t i = bucket; i < cursors_.size(); i += stride_) {
    const Cursor cursor = std::exchange(cursors_[i], {});
    if (cursor.at != nullptr)
      blocks.push_back({cursor.end - store_.block_size(), {}, filled(cursor)});
  }
  return blocks;
}

}  // namespace lfrgen
