#include "core/storage/sorted_store.hpp"

#include "core/storage/team_streams.hpp"

namespace lfrgen {
namespace {

// The rest of the share is for the fences and the buffers of the serial drain.
constexpr double kSorterShare = 0.5;
constexpr double kListShare = 0.35;
constexpr double kFenceShare = 0.05;
constexpr std::size_t kShortestStride = 32;

}  // namespace

SortedStore::SortedStore(Count range, Count expected, Sorter::Shape shape, Context context)
    : range_(range),
      shape_(shape),
      context_(context),
      sorter_(std::make_unique<Sorter>(range, expected, shape, context.share(kSorterShare))),
      words_(context.share(kListShare)) {}

std::size_t SortedStore::least_memory(Count words) {
  return 3 * Sorter::least_memory(words) + WordStream::memory_for_serial_drain() +
         2 * sizeof(Word) * words / kLongestStride;
}

void SortedStore::seal(Team& team, const std::function<void(Word)>& take_repeat) {
  if (!team.is_alone()) {
    WordList own(context_.share(kListShare));
    stream_of(std::move(sorter_)).drain_serially(own.appender());
    sorter_ = std::make_unique<Sorter>(range_, team.sum(own.size()), shape_,
                                       context_.share(kSorterShare));
    show_to_all(own.stream(), team, sorter_->pusher());
  }
  const Count most_fences = context_.share(kFenceShare).memory / sizeof(Word);
  while (stride_ > kShortestStride && 2 * sorter_->size() / stride_ < most_fences) stride_ /= 2;
  fences_.reserve(divide_up(sorter_->size(), stride_));
  std::optional<Word> last;
  stream_of(std::move(sorter_)).drain_serially([&](std::span<const Word> sorted) {
    context_.progress.check();
    while (take_repeat && !sorted.empty()) {
      for (; !sorted.empty() && sorted.front() == last; sorted = sorted.subspan(1))
        take_repeat(sorted.front());
      if (sorted.empty()) return;
      const auto distinct = static_cast<std::size_t>(
          std::adjacent_find(sorted.begin(), sorted.end()) - sorted.begin());
      const std::span<const Word> run = sorted.first(std::min(distinct + 1, sorted.size()));
      append(run);
      last = run.back();
      sorted = sorted.subspan(run.size());
    }
    append(sorted);
  });
}

void SortedStore::append(std::span<const Word> sorted) {
  for (Count at = fences_.size() * stride_ - words_.size(); at < sorted.size(); at += stride_)
    fences_.push_back(sorted[at]);
  words_.append(sorted);
}

bool SortedStore::contains(Word word) {
  const auto after = std::upper_bound(fences_.begin(), fences_.end(), word);
  if (after == fences_.begin()) return false;
  const Count begin = static_cast<Count>(after - fences_.begin() - 1) * stride_;
  std::array<Word, kLongestStride> room;
  const std::span<Word> stretch(room.data(), std::min<Count>(stride_, words_.size() - begin));
  words_.copy(begin, stretch);
  return std::binary_search(stretch.begin(), stretch.end(), word);
}

}  // namespace lfrgen
