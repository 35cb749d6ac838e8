#include "core/storage/record_streams.hpp"

#include "core/storage/sorter.hpp"
#include "core/storage/word_list.hpp"

namespace lfrgen {

RecordStreams sorted_streams(FunctionRef<void(RecordSorter&)> fill, Context context) {
  RecordSorter sorter(context.share(0.5));
  fill(sorter);
  auto keys = std::make_unique<WordList>(context.share(0.25));
  auto values = std::make_unique<WordList>(context.share(0.25));
  const auto add_keys = keys->appender();
  const auto add_values = values->appender();
  WordCollector of_keys(add_keys);
  WordCollector of_values(add_values);
  for (sorter.sort(); !sorter.empty(); ++sorter) {
    of_keys.push(sorter->key);
    of_values.push(sorter->value);
  }
  of_keys.flush();
  of_values.flush();
  return {stream_of(std::move(keys)), stream_of(std::move(values))};
}

std::size_t memory_for_sorted_streams(Count records) {
  return kMiB + Sorter::least_memory(2 * records);
}

}  // namespace lfrgen
