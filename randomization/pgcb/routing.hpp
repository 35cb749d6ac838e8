#pragma once

#include <array>

#include "randomization/kernel/schedule.hpp"

// The loops that part messages by when they are due, and at last put them into rows.

namespace lfrgen {

/// Moves the few messages to names below `horizon` to `near`, and returns how many others are left
/// at the start. It reads up to 16 messages past the end.
std::size_t take_near(std::span<Edge> messages, Name horizon, Buffer<Edge>& near);

/// At most kMost messages, split at the name `boundary`. The high ones lose `shift` in both names.
class SplitMessages {
 public:
  static constexpr std::size_t kMost = 2048;

  SplitMessages(std::span<const Edge> messages, Name boundary, Name shift);

  std::span<const Edge> low() const { return std::span(lows_).first(low_count_); }
  std::span<const Edge> high() const { return std::span(highs_).last(high_count_); }

 private:
  std::array<Edge, kMost> lows_;
  std::array<Edge, kMost> highs_;
  std::size_t low_count_;
  std::size_t high_count_;
};

/// Rows that are being filled. `ends` is indexed by name, and points into `names`.
struct OpenRows {
  Name* names;
  std::uint32_t* ends;
};

/// Appends each message's later name to the row of its earlier one. Those whose later name is below
/// `bound` also go to `close`.
void place_in_rows(std::span<const Edge> messages, OpenRows rows, Name bound, Buffer<Edge>& close);

}  // namespace lfrgen
