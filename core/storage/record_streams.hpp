#pragma once

#include "core/storage/record_sorter.hpp"
#include "core/storage/word_stream.hpp"

namespace lfrgen {

/// The two words of some records, in one order.
struct RecordStreams {
  WordStream keys;
  WordStream values;
};

/// Sorts the records that `fill` pushes. The result keeps half of the share.
RecordStreams sorted_streams(FunctionRef<void(RecordSorter&)> fill, Context context);

/// The least share for that.
std::size_t memory_for_sorted_streams(Count records);

}  // namespace lfrgen
