#include "core/storage/bucket_index.hpp"

#include <array>

#include "core/support/assertions.hpp"
#include "core/support/opaque.hpp"

// No vectors are used here, since gathers are slower than plain loads. But the newer instruction
// sets also shift by a variable in one step.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/storage/bucket_index.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {

// A step finds all its buckets, then takes all its targets, and only then writes, since a load has
// to wait for an earlier store whose address is still unknown.
template <std::size_t Step, class Lookup>
HWY_INLINE const Word* distribute_steps(const Word* step, const Word* end, Cursors cursors,
                                        Lookup lookup) {
  for (end -= (end - step) % Step; step != end; step += Step) {
    std::array<std::size_t, Step> buckets;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Step; ++i) buckets[i] = opaque(std::size_t{lookup(step + i)});
    std::array<Word*, Step> targets;
    std::size_t taken = 0;
#pragma GCC unroll 8
    for (; taken < Step; ++taken) {
      if (cursors.full(buckets[taken])) [[unlikely]]
        break;
      targets[taken] = cursors.at[buckets[taken]];
      cursors.at[opaque(buckets[taken])] = targets[taken] + 1;
    }
    if (taken < Step) [[unlikely]] {
      while (taken-- > 0) --cursors.at[lookup(step + taken)];
      break;
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Step; ++i) {
      *targets[i] = step[i];
      prefetch_to_write(targets[i] + 3);  // This line, or shortly before its end the next.
    }
  }
  return step;
}

std::size_t distribute_items(std::span<const Word> items, Cursors cursors,
                             const std::uint32_t* cells, unsigned shift) {
  const auto lookup = [=](const Word* item) HWY_ATTR {
    const Index key = load_upper(item);
    return (cells[key >> shift] + key) >> shift;
  };
  const Word* const end = items.data() + items.size();
  // Six fit the registers.
  const Word* const rest = distribute_steps<6>(items.data(), end, cursors, lookup);
  return static_cast<std::size_t>(distribute_steps<1>(rest, end, cursors, lookup) - items.data());
}

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lfrgen {

HWY_EXPORT(distribute_items);

BucketIndex::BucketIndex(std::vector<Word> bounds) : bounds_(std::move(bounds)) {
  LFRGEN_ASSERT(size() > 0 && std::is_sorted(bounds_.begin(), bounds_.end()));
  const Word last_key = bounds_.back() - 1;
  const Count lowest = upper(bounds_.front());
  const Count span = upper(last_key) - lowest + 1;
  // Two to four cells a bucket, so that few hold more than one bound.
  shift_ = static_cast<unsigned>(std::bit_width((span - 1) / (4 * size())));
  const Count width = Count{1} << shift_;
  for (Count start = lowest / width * width; start <= upper(last_key); start += width) {
    const Count low = search(std::max(bounds_.front(), start << 32));
    const Count high =
        search(std::min(last_key, make_word(static_cast<Index>(start + width - 1), ~Index{0})));
    Count offset = (size() << shift_) - start;
    if (high == low) {
      offset = (low << shift_) - start;
    } else if (high == low + 1 && lower(bounds_[high]) == 0) {
      offset = (high << shift_) - upper(bounds_[high]);
    }
    cells_.push_back(static_cast<std::uint32_t>(offset));
  }
}

std::size_t BucketIndex::search(Word item) const {
  return static_cast<std::size_t>(std::upper_bound(bounds_.begin(), bounds_.end(), item) -
                                  bounds_.begin() - 1);
}

std::size_t BucketIndex::distribute(std::span<const Word> items, Cursors cursors) const {
  return HWY_DYNAMIC_DISPATCH(distribute_items)(
      items, cursors, indexed_from(upper(bounds_.front()) >> shift_, cells_.data()), shift_);
}

}  // namespace lfrgen
#endif
