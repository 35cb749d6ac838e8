#pragma once

#include <memory>

#include "core/storage/context.hpp"
#include "core/support/buffer.hpp"
#include "core/support/vector_sort.hpp"

// STXXL's sorter and priority queue for the sequential algorithms. `T` is Word or Record, and is
// never all ones. Both stay in RAM while small, so that a small job opens no scratch file.

namespace lfrgen {

/// Push items, call `sort`, and read them as an STXXL stream.
template <class T>
class ExternalSorter {
 public:
  static constexpr std::size_t kLeastMemory = 1 * kMiB;

  explicit ExternalSorter(Context context);
  ~ExternalSorter();

  void push(const T& item) {
    if (buffer_.size() == capacity_) spill();
    buffer_.push_back(item);
  }
  /// Sorts, or starts reading again from the front.
  void sort();

  bool empty() const { return at_ == buffer_.size(); }
  const T& operator*() const { return buffer_[at_]; }
  const T* operator->() const { return &buffer_[at_]; }
  ExternalSorter& operator++() {
    if (++at_ == buffer_.size() && external_) refill();
    return *this;
  }

 private:
  class External;

  void spill();
  void refill();

  Context context_;
  std::size_t capacity_;
  Buffer<T> buffer_;
  std::size_t at_ = 0;
  bool sorted_ = false;
  std::unique_ptr<External> external_;
};

/// A priority queue whose top is its smallest item.
template <class T>
class ExternalQueue {
 public:
  /// STXXL fixes a queue's buffers at compile time; this is what the smallest shape takes.
  static constexpr std::size_t kLeastMemory = 4 * kMiB + sizeof(T) * 256 * kKiB;

  class Heap {
   public:
    virtual ~Heap() = default;
    virtual void push(const T& item) = 0;
    virtual void pop() = 0;
    virtual const T& top() const = 0;
  };

  explicit ExternalQueue(Context context);

  bool empty() const { return size_ == 0; }
  const T& top() const { return top_; }
  void push(const T& item);
  void pop();

 private:
  void move_to_stxxl();

  Scratch* scratch_;
  std::size_t memory_;
  std::unique_ptr<Heap> heap_;
  bool external_ = false;
  Count size_ = 0;
  T top_{};
};

}  // namespace lfrgen
