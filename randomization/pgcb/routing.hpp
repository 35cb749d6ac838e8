#pragma once

#include <array>

#include "randomization/kernel/schedule.hpp"

// The loops that part messages by when they are due, and at last put them into rows.

namespace lfrgen {

/// Moves the few messages to positions below `horizon` to `near`, and returns how many others are
/// left at the start. It reads up to 16 messages past the end.
std::size_t take_near(std::span<Message> messages, Position horizon, Buffer<Message>& near);

/// At most kMost messages, split at the position `boundary`. The high ones lose `shift`.
class SplitMessages {
 public:
  static constexpr std::size_t kMost = 2048;

  SplitMessages(std::span<const Message> messages, Position boundary, Message shift);

  std::span<const Message> low() const { return std::span(lows_).first(low_count_); }
  std::span<const Message> high() const { return std::span(highs_).last(high_count_); }

 private:
  std::array<Message, kMost> lows_;
  std::array<Message, kMost> highs_;
  std::size_t low_count_;
  std::size_t high_count_;
};

/// Rows that are being filled. `ends` is indexed by position, and points into `positions`.
struct OpenRows {
  Position* positions;
  std::uint32_t* ends;
};

/// Appends each message's later position to the row of its earlier one. Those whose later position
/// is below `bound` also go to `close`.
void place_in_rows(std::span<const Message> messages, OpenRows rows, Position bound,
                   Buffer<Message>& close);

}  // namespace lfrgen
