#pragma once

#include <functional>
#include <queue>
#include <vector>

#include "core/support/team.hpp"

namespace lfrgen {

/// Gives each task to the process that has the least to do so far. All processes ask about all
/// tasks in one order, and so agree without a message.
class Dealer {
 public:
  explicit Dealer(const Team& team) : own_(team.own()) {
    for (Index process = 0; process < team.size(); ++process) loads_.emplace(0, process);
  }

  /// Whether the next task is this process's.
  bool takes(Count cost) {
    const auto [load, process] = loads_.top();
    loads_.pop();
    loads_.emplace(load + cost, process);
    return process == own_;
  }

 private:
  using Load = std::pair<Count, Index>;

  Index own_;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> loads_;
};

}  // namespace lfrgen
