#pragma once

#include <functional>
#include <vector>

#include "core/support/function_ref.hpp"

namespace lfrgen {

class Session;

/// Steps and their dependencies, run as a TBB flow graph.
class Flow {
 public:
  using Step = std::size_t;

  Step add(std::vector<Step> after, std::function<void()> body);

  /// After a step throws, no other starts, and its exception is passed on. Any but a BadDraw also
  /// stops the steps that are running.
  void run(Session& session);

 private:
  struct Node {
    std::vector<Step> after;
    std::function<void()> body;
  };
  void run_in_parallel(FunctionRef<void(const Node&)> perform);

  std::vector<Node> nodes_;
};

}  // namespace lfrgen
