#include "randomization/pgcb/routing.hpp"

#include "core/support/opaque.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "randomization/pgcb/routing.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t kPlaceStep = 8;

std::size_t take_below(Message* messages, std::size_t size, Message bound, Buffer<Message>& taken) {
  const hn::CappedTag<Message, 8> d;
  const auto bits_below = [&](std::size_t at) HWY_ATTR {
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(d, hn::Lt(hn::LoadU(d, messages + at), hn::Set(d, bound)), bits.data());
    return std::uint32_t{bits[0]};
  };
  const std::size_t step = 2 * hn::Lanes(d);
  // Backwards, so that what fills a gap has been looked at.
  for (std::size_t at = divide_up(size, step) * step; at > 0;) {
    at -= step;
    const auto least = hn::Min(hn::LoadU(d, messages + at), hn::LoadU(d, messages + at + step / 2));
    if (hn::AllFalse(d, hn::Lt(least, hn::Set(d, bound)))) [[likely]]
      continue;
    std::uint32_t below = bits_below(at) | bits_below(at + step / 2) << step / 2;
    below &= (1U << std::min(step, size - at)) - 1;
    for (; below != 0; below ^= std::bit_floor(below)) {
      Message& message = messages[at + std::bit_width(below) - 1];
      taken.push_back(message);
      message = messages[--size];
    }
  }
  return size;
}

/// Fills `low` upwards and `high_end` downwards, and returns the number of low ones.
std::size_t split_at(std::span<const Message> messages, Message bound, Message shift, Message* low,
                     Message* high_end) {
  const hn::ScalableTag<Message> d;
  const Message* const first_low = low;
  const Message* at = messages.data();
  for (const Message* const stop = at + messages.size() / hn::Lanes(d) * hn::Lanes(d); at != stop;
       at += hn::Lanes(d)) {
    const auto block = hn::LoadU(d, at);
    const auto below = hn::Lt(block, hn::Set(d, bound));
    const std::size_t lows = hn::CountTrue(d, below);
    const auto packed = hn::Compress(block, below);
    hn::StoreU(packed, d, low);
    low += lows;
    if constexpr (hn::CompressIsPartition<Message>::value) {  // The others are in the upper lanes.
      high_end -= hn::Lanes(d);
      hn::StoreU(hn::Sub(packed, hn::Set(d, shift)), d, high_end);
      high_end += lows;
    } else {
      high_end -= hn::Lanes(d) - lows;
      hn::CompressBlendedStore(hn::Sub(block, hn::Set(d, shift)), hn::Not(below), d, high_end);
    }
  }
  for (; at != messages.data() + messages.size(); ++at) {
    const std::size_t is_low = *at < bound ? 1 : 0;
    *low = *at;
    high_end[-1] = *at - shift;
    low += is_low;
    high_end -= 1 - is_low;
  }
  return static_cast<std::size_t>(low - first_low);
}

// Several targets are taken before any is written, since a load has to wait for an earlier store
// whose address is still unknown.
template <std::size_t Step>
HWY_INLINE void place_step(const Message* step, OpenRows rows) {
  std::array<std::size_t, Step> targets;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < Step; ++i) {
    const std::size_t row = load_upper(step + i);
    targets[i] = rows.ends[row];
    rows.ends[opaque(row)] = static_cast<std::uint32_t>(targets[i] + 1);
    prefetch_to_write(rows.positions + targets[i] + 1);  // Stores alone miss one after the other.
  }
#pragma GCC unroll 8
  for (std::size_t i = 0; i < Step; ++i) rows.positions[targets[i]] = load_lower(step + i);
}

/// Places whole steps, up to and with the first that has a later position below `bound`.
HWY_NOINLINE const Message* place_steps(const Message* step, const Message* end, OpenRows rows,
                                        Position bound) {
  const hn::CappedTag<Message, kPlaceStep> d;
  for (bool close = false; step != end && !close; step += kPlaceStep) {
    __builtin_prefetch(step + 128);
    // A difference wraps around, into the upper half, if the later position is below the bound.
    auto wrapped = hn::Zero(d);
    for (std::size_t i = 0; i < kPlaceStep; i += hn::Lanes(d)) {
      const auto laters = hn::And(hn::LoadU(d, step + i), hn::Set(d, ~Position{0}));
      wrapped = hn::Or(wrapped, hn::Sub(laters, hn::Set(d, bound)));
    }
    close = !hn::AllFalse(d, hn::TestBit(wrapped, hn::Set(d, Message{1} << 63)));
    place_step<kPlaceStep>(step, rows);
  }
  return step;
}

void place_all(std::span<const Message> messages, OpenRows rows, Position bound,
               Buffer<Message>& close) {
  const auto note_close = [&](const Message* from, const Message* to) {
    std::copy_if(from, to, std::back_inserter(close),
                 [&](Message message) { return later(message) < bound; });
  };
  const Message* const end = messages.data() + messages.size();
  const Message* const rest = end - messages.size() % kPlaceStep;
  for (const Message* step = messages.data(); step != rest;) {
    step = place_steps(step, rest, rows, bound);
    note_close(step - kPlaceStep, step);
  }
  for (const Message* message = rest; message != end; ++message) place_step<1>(message, rows);
  note_close(rest, end);
}

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lfrgen {

HWY_EXPORT(take_below);
HWY_EXPORT(split_at);
HWY_EXPORT(place_all);

void place_in_rows(std::span<const Message> messages, OpenRows rows, Position bound,
                   Buffer<Message>& close) {
  HWY_DYNAMIC_DISPATCH(place_all)(messages, rows, bound, close);
}

std::size_t take_near(std::span<Message> messages, Position horizon, Buffer<Message>& near) {
  return HWY_DYNAMIC_DISPATCH(take_below)(messages.data(), messages.size(), due_from(horizon),
                                          near);
}

SplitMessages::SplitMessages(std::span<const Message> messages, Position boundary, Message shift)
    : low_count_(HWY_DYNAMIC_DISPATCH(split_at)(messages, due_from(boundary), shift, lows_.data(),
                                                highs_.data() + kMost)),
      high_count_(messages.size() - low_count_) {}

}  // namespace lfrgen
#endif
