#pragma once

#include <memory>

#include "core/storage/context.hpp"
#include "core/support/vector_sort.hpp"

namespace lfrgen {

/// STXXL's priority queue, whose top is its smallest item. `T` is Word or Record, and is never all
/// ones. It stays in RAM while small, so that a small job opens no scratch file.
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
