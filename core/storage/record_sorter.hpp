#pragma once

#include <memory>

#include "core/storage/context.hpp"
#include "core/support/buffer.hpp"
#include "core/support/vector_sort.hpp"

namespace lfrgen {

/// STXXL's merge sort, for the 128-bit records of EM-CB and EM-ES. Words go through Sorter.
///
/// Push records, none of which is all ones, call `sort`, and read them as an STXXL stream. They
/// stay in RAM while they are one run, so that a small job opens no scratch file.
class RecordSorter {
 public:
  using value_type = Record;

  explicit RecordSorter(Context context);
  ~RecordSorter();

  void push(const Record& record) {
    if (buffer_.size() == run_size_) write_run();
    buffer_.push_back(record);
  }
  /// Sorts, or starts reading again from the front.
  void sort();

  bool empty() const { return at_ == buffer_.size(); }
  const Record& operator*() const { return buffer_[at_]; }
  const Record* operator->() const { return &buffer_[at_]; }
  RecordSorter& operator++() {
    if (++at_ == buffer_.size() && runs_) refill();
    return *this;
  }

 private:
  struct Runs;

  void write_run();
  void refill();

  Context context_;
  std::size_t run_size_;
  Buffer<Record> buffer_;
  std::size_t at_ = 0;
  bool sorted_ = false;
  std::unique_ptr<Runs> runs_;
};

}  // namespace lfrgen
