#include "core/storage/record_sorter.hpp"

#include "core/storage/stxxl.hpp"

#include <stxxl/bits/stream/sort_stream.h>
#include <stxxl/bits/stream/stream.h>

#include <optional>

#include "core/storage/stxxl_order.hpp"

namespace lfrgen {
namespace {

constexpr unsigned kBlockBytes = 32 * kKiB;
constexpr std::size_t kWriterBytes = std::size_t{4} * kBlockBytes;
constexpr std::size_t kLeastMergerBytes = std::size_t{12} * kBlockBytes;

using Order = Ascending<Record>;
using RunWriter = stxxl::stream::runs_creator<stxxl::stream::from_sorted_sequences<Record>, Order,
                                              kBlockBytes, stxxl::single_disk>;
using Merger = stxxl::stream::runs_merger<RunWriter::sorted_runs_type, Order, stxxl::single_disk>;

}  // namespace

struct RecordSorter::Runs {
  RunWriter writer{Order(), kWriterBytes};
  std::optional<Merger> merger;
};

// A run takes half of the share, since the buffer is there twice while it grows.
RecordSorter::RecordSorter(Context context)
    : context_(context),
      run_size_(std::max<std::size_t>(context.memory / 2, kBlockBytes) / sizeof(Record)) {}

RecordSorter::~RecordSorter() = default;

void RecordSorter::write_run() {
  context_.progress.check();
  StageBlocks::prepare(context_.scratch);
  if (!runs_) runs_ = std::make_unique<Runs>();
  vector_sort(buffer_);
  for (const Record& record : buffer_) runs_->writer.push(record);
  runs_->writer.finish();
  context_.scratch.check();
  buffer_.clear();
}

void RecordSorter::sort() {
  at_ = 0;
  const bool again = std::exchange(sorted_, true);
  if (!runs_) {
    if (!again) vector_sort(buffer_);
    return;
  }
  if (!again) write_run();
  release(buffer_);
  StageBlocks::use(context_.scratch);
  runs_->merger.emplace(runs_->writer.result(), Order(),
                        std::max(context_.memory / 2, kLeastMergerBytes));
  refill();
}

void RecordSorter::refill() {
  Merger& merger = *runs_->merger;
  at_ = 0;
  buffer_.resize(std::min<Count>(merger.size(), kBlockBytes / sizeof(Record)));
  stxxl::stream::materialize(merger, buffer_.begin(), buffer_.end());
  context_.scratch.check();
  context_.progress.check();
}

}  // namespace lfrgen
