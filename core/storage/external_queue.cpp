#include "core/storage/external_queue.hpp"

#include <cstring>
#include <queue>

#include "core/storage/stxxl.hpp"

namespace lfrgen {

/// STXXL's debugging messages are switched off, but have to compile.
std::ostream& operator<<(std::ostream& stream, const Record& record) {
  return stream << record.key;
}

namespace {

template <class T>
T filled_with(int byte) {
  T item;
  std::memset(&item, byte, sizeof item);
  return item;
}

template <class T>
struct Ascending {
  bool operator()(const T& a, const T& b) const { return a < b; }
  T min_value() const { return filled_with<T>(0); }
  T max_value() const { return filled_with<T>(0xff); }
};

template <class T>
struct SmallestOnTop {
  bool operator()(const T& a, const T& b) const { return b < a; }
  T min_value() const { return filled_with<T>(0xff); }
};

}  // namespace
}  // namespace lfrgen

namespace stxxl::potentially_parallel {

/// STXXL forms its runs through this name.
template <class T>
void sort(T* begin, T* end, lfrgen::Ascending<T> /*order*/) {
  lfrgen::vector_sort(std::span(begin, end));
}

}  // namespace stxxl::potentially_parallel

#include <stxxl/bits/containers/priority_queue.h>
#include <stxxl/bits/containers/sorter.h>

namespace lfrgen {
namespace {

constexpr unsigned kSorterBlock = 32 * kKiB;

template <class T>
class BinaryHeap final : public ExternalQueue<T>::Heap {
 public:
  void push(const T& item) override { queue_.push(item); }
  void pop() override { queue_.pop(); }
  const T& top() const override { return queue_.top(); }

 private:
  std::priority_queue<T, std::vector<T>, SmallestOnTop<T>> queue_;
};

/// Keeps Run * Arity^2 items in RAM, and Levels levels of 64 runs in scratch space.
template <class T, unsigned Run, unsigned Arity, unsigned BlockBytes, unsigned Levels>
class SequenceHeap final : public ExternalQueue<T>::Heap {
 public:
  void push(const T& item) override { queue_.push(item); }
  void pop() override { queue_.pop(); }
  const T& top() const override { return queue_.top(); }

 private:
  using Config = stxxl::priority_queue_config<T, SmallestOnTop<T>, 32, Run, Arity, 2, BlockBytes,
                                              64, Levels, stxxl::single_disk>;
  stxxl::priority_queue<Config> queue_{8 * BlockBytes, 8 * BlockBytes};
};

}  // namespace

template <class T>
class ExternalSorter<T>::External
    : public stxxl::sorter<T, Ascending<T>, kSorterBlock, stxxl::single_disk> {
 public:
  explicit External(std::size_t memory)
      : External::sorter(Ascending<T>(), std::max<std::size_t>(memory, 12 * kSorterBlock)) {}
};

template <class T>
ExternalSorter<T>::ExternalSorter(Context context)
    : context_(context), capacity_(std::max<std::size_t>(context.memory / 3 / sizeof(T), 16)) {}

template <class T>
ExternalSorter<T>::~ExternalSorter() = default;

template <class T>
void ExternalSorter<T>::spill() {
  context_.progress.check();
  if (!external_) context_.scratch.open();
  stxxl::block_manager::get_instance()->use(context_.scratch);
  if (!external_) external_ = std::make_unique<External>(context_.memory / 2);
  for (const T& item : buffer_) external_->push(item);
  context_.scratch.check();
  capacity_ = std::min<std::size_t>(capacity_, kSorterBlock / sizeof(T));
  if (buffer_.size() > capacity_) release(buffer_);
  buffer_.clear();
}

template <class T>
void ExternalSorter<T>::sort() {
  at_ = 0;
  if (external_) {
    if (!sorted_) spill();
    stxxl::block_manager::get_instance()->use(context_.scratch);
    external_->sort();
    refill();
  } else if (!sorted_) {
    vector_sort(buffer_);
  }
  sorted_ = true;
}

template <class T>
void ExternalSorter<T>::refill() {
  at_ = 0;
  buffer_.clear();
  for (External& items = *external_; !items.empty() && buffer_.size() < capacity_; ++items) {
    buffer_.push_back(*items);
  }
  context_.scratch.check();
  context_.progress.check();
}

template <class T>
ExternalQueue<T>::ExternalQueue(Context context)
    : scratch_(&context.scratch),
      memory_(context.memory),
      heap_(std::make_unique<BinaryHeap<T>>()) {}

template <class T>
void ExternalQueue<T>::push(const T& item) {
  // Beyond the cache STXXL's sequence heap is the faster one, even in RAM.
  if (!external_ && size_ * sizeof(T) >= std::min(256 * kKiB, memory_)) move_to_stxxl();
  if (external_) stxxl::block_manager::get_instance()->use(*scratch_);
  heap_->push(item);
  if (size_++ == 0 || item < top_) top_ = item;
}

template <class T>
void ExternalQueue<T>::pop() {
  heap_->pop();
  if (--size_ > 0) top_ = heap_->top();
  scratch_->check();
}

template <class T>
void ExternalQueue<T>::move_to_stxxl() {
  scratch_->open();
  stxxl::block_manager::get_instance()->use(*scratch_);
  std::unique_ptr<Heap> larger;
  if (memory_ >= 40 * kMiB + sizeof(T) * 6 * kMiB) {
    larger = std::make_unique<SequenceHeap<T, 4096, 32, 256 * kKiB, 2>>();
  } else {
    larger = std::make_unique<SequenceHeap<T, 512, 16, 16 * kKiB, 3>>();
  }
  for (Count i = 0; i < size_; ++i) {
    larger->push(heap_->top());
    heap_->pop();
  }
  heap_ = std::move(larger);
  external_ = true;
}

template class ExternalSorter<Word>;
template class ExternalSorter<Record>;
template class ExternalQueue<Word>;
template class ExternalQueue<Record>;

}  // namespace lfrgen
