// Finds the names that two rows have in common, by the test that suits the shorter row.
#if defined(LFRGEN_COMMON_NEIGHBOURS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LFRGEN_COMMON_NEIGHBOURS_INL
#undef LFRGEN_COMMON_NEIGHBOURS_INL
#else
#define LFRGEN_COMMON_NEIGHBOURS_INL
#endif

#include "randomization/kernel/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {

/// Tests the bits of `names` in the words at `indices`.
HWY_INLINE hn::Mask<Names> test_bits(const std::uint32_t* words, NameVector indices,
                                     NameVector names) {
  const Names d;
  return hn::TestBit(hn::GatherIndex(d, words, hn::BitCast(Keys(), indices)),
                     hn::Set(d, 1) << hn::And(names, hn::Set(d, 31)));
}

/// A set of names in the kernel's bitmap.
class Marks {
 public:
  explicit Marks(std::uint32_t* words) : words_(words) {}

  HWY_INLINE void add(const Name* names, std::size_t size) const {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < size; ++i) words_[names[i] / 32] |= 1U << names[i] % 32;
  }
  /// Clears a set that holds no other names.
  HWY_INLINE void clear(const Name* names, std::size_t size) const {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < size; ++i) words_[names[i] / 32] = 0;
  }

  HWY_INLINE hn::Mask<Names> operator()(NameVector names) const {
    return test_bits(words_, hn::ShiftRight<5>(names), names);
  }

 private:
  std::uint32_t* words_;
};

/// A short list of names as a set. Comparing with each costs less than a bitmap's cache misses.
struct Listed {
  const Name* names;
  std::size_t size;

  static HWY_INLINE bool suits(std::size_t size) { return size <= 3 * lanes(); }

  HWY_INLINE hn::Mask<Names> operator()(NameVector tested) const {
    const Names d;
    const auto differences = [&](std::size_t i)
                                 HWY_ATTR { return hn::Xor(tested, hn::Set(d, names[i])); };
    NameVector one = hn::Set(d, 1);
    NameVector other = size % 2 == 0 ? one : differences(size - 1);
    for (std::size_t i = 1; i < size; i += 2) {
      one = hn::Min(one, differences(i - 1));
      other = hn::Min(other, differences(i));
    }
    return hn::Eq(hn::Min(one, other), hn::Zero(d));
  }
};

/// `split_row` by membership in a list.
inline std::size_t split_by(std::span<const Name> list, std::span<const Name> row, Name* hits,
                            Name* misses, Marks marks) {
  if (Listed::suits(list.size())) {
    return split_row(row.data(), row.size(), hits, misses, Listed{list.data(), list.size()});
  }
  marks.add(list.data(), list.size());
  const std::size_t found = split_row(row.data(), row.size(), hits, misses, marks);
  marks.clear(list.data(), list.size());
  return found;
}

/// A bitmap that wraps around, and so stays in the first cache. It finds all names of a list, and a
/// few others.
class Filter {
 public:
  static constexpr std::size_t kMostNames = 512;

  HWY_INLINE explicit Filter(std::span<const Name> names) {
    for (std::size_t i = 0; i < kWords; i += lanes())
      hn::Store(hn::Zero(Names()), Names(), &words_[i]);
#pragma GCC unroll 4
    for (const Name name : names) words_[name / 32 % kWords] |= 1U << name % 32;
  }

  HWY_INLINE hn::Mask<Names> operator()(NameVector names) const {
    const NameVector indices = hn::And(hn::ShiftRight<5>(names), hn::Set(Names(), kWords - 1));
    return test_bits(words_.data(), indices, names);
  }

 private:
  static constexpr Name kWords = 512;
  alignas(64) std::array<std::uint32_t, kWords> words_;
};

/// Writes the names that only one row has to `pool`, and returns the others. They lie in `spare`,
/// which has room for the longer row, twice the shorter one, and a vector.
HWY_INLINE std::span<const Name> part_rows(std::span<const Name> shorter,
                                           std::span<const Name> longer, Name* pool, Name* spare,
                                           Marks marks) {
  const bool filter = !Listed::suits(shorter.size()) && shorter.size() <= Filter::kMostNames;
  const std::span<const Name> likely(
      spare, filter ? split_row(longer.data(), longer.size(), spare, pool, Filter(shorter))
                    : split_by(shorter, longer, spare, pool, marks));
  pool += longer.size() - likely.size();
  if (likely.empty()) {
    copy_row(shorter.data(), shorter.size(), pool);
    return {};
  }
  spare += likely.size();
  const std::span<const Name> common(spare, split_by(likely, shorter, spare, pool, marks));
  if (common.size() < likely.size()) {
    split_by(common, likely, spare + common.size(), pool + shorter.size() - common.size(), marks);
  }
  return common;
}

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
