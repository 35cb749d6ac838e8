#include "pipeline/flow.hpp"

#include <tbb/flow_graph.h>

#include "core/support/fork_join.hpp"
#include "core/support/parallel.hpp"
#include "lfr/communities/parameters.hpp"
#include "pipeline/run/session.hpp"

namespace lfrgen {

Flow::Step Flow::add(std::vector<Step> after, std::function<void()> body) {
  nodes_.push_back({std::move(after), std::move(body)});
  return nodes_.size() - 1;
}

void Flow::run(Session& session) {
  std::atomic<bool> failed{false};
  std::exception_ptr error;
  const auto perform = [&](const Node& node) {
    try {
      if (!failed) node.body();
    } catch (const BadDraw&) {
      if (!failed.exchange(true)) error = std::current_exception();
    } catch (...) {
      if (!failed.exchange(true)) error = std::current_exception();
      session.abort(std::current_exception());
    }
  };

  if (worker_count() == 1) {
    std::for_each(nodes_.begin(), nodes_.end(), perform);
  } else {
    run_in_parallel(perform);
  }
  if (error) std::rethrow_exception(error);
}

void Flow::run_in_parallel(FunctionRef<void(const Node&)> perform) {
  using tbb::flow::continue_msg;
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::flow::graph graph(context);
  tbb::flow::broadcast_node<continue_msg> start(graph);
  std::deque<tbb::flow::continue_node<continue_msg>> steps;
  for (const Node& node : nodes_) {
    auto& step = steps.emplace_back(graph, [&](continue_msg) { perform(node); });
    if (node.after.empty()) tbb::flow::make_edge(start, step);
    for (const Step earlier : node.after) tbb::flow::make_edge(steps[earlier], step);
  }
  start.try_put({});
  graph.wait_for_all();
}

}  // namespace lfrgen
