#include "core/storage/external_queue.hpp"

#include "core/storage/stxxl.hpp"

#include <stxxl/bits/containers/priority_queue.h>

#include <queue>

#include "core/storage/stxxl_order.hpp"

namespace lfrgen {
namespace {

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
ExternalQueue<T>::ExternalQueue(Context context)
    : scratch_(&context.scratch),
      memory_(context.memory),
      heap_(std::make_unique<BinaryHeap<T>>()) {}

template <class T>
void ExternalQueue<T>::push(const T& item) {
  // Beyond the cache STXXL's sequence heap is the faster one, even in RAM.
  if (!external_ && size_ * sizeof(T) >= std::min(256 * kKiB, memory_)) move_to_stxxl();
  if (external_) StageBlocks::use(*scratch_);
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
  StageBlocks::prepare(*scratch_);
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

template class ExternalQueue<Word>;
template class ExternalQueue<Record>;

}  // namespace lfrgen
