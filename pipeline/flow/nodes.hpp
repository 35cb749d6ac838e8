#pragma once

#include <tbb/flow_graph.h>

#include <functional>

#include "core/support/assertions.hpp"
#include "core/support/fork_join.hpp"
#include "pipeline/flow/parcel.hpp"
#include "pipeline/run/session.hpp"

// Typed nodes of a TBB flow graph whose items own their data.

namespace lfrgen {

/// A flow graph on the calling thread's workers. An exception in a node ends it.
class FlowGraph {
 public:
  explicit FlowGraph(Session& session) : session_(session) {}

  tbb::flow::graph& graph() { return graph_; }
  ForkJoin& fork() { return fork_; }
  /// TBB starts no node after an exception, and the session stops those that are running.
  Session& session() { return session_; }

  /// Sends the first item, and waits until no node has work.
  template <class T>
  void run(tbb::flow::receiver<Parcel<T>>& first, T item) {
    fork_.run([&] {
      first.try_put(Parcel<T>(std::move(item)));
      graph_.wait_for_all();
    });
  }

 private:
  Session& session_;
  ForkJoin fork_;
  tbb::task_group_context context_{tbb::task_group_context::isolated};
  tbb::flow::graph graph_{context_};
};

/// Makes one item of each, of any number at a time.
template <class In, class Out>
class StageNode {
 public:
  StageNode(FlowGraph& flow, std::function<Parcel<Out>(In)> body)
      : step_([&flow, own = std::move(body)](const Parcel<In>& in) {
          return flow.session().guarded([&] { return own(in.open()); });
        }),
        node(flow.graph(), tbb::flow::unlimited, flow.fork().task(step_)) {}

 private:
  std::function<Parcel<Out>(const Parcel<In>&)> step_;

 public:
  tbb::flow::function_node<Parcel<In>, Parcel<Out>> node;
};

/// Takes one item at a time, in the order of arrival, and sends any number on.
template <class In, class... Outs>
class SerialNode {
 public:
  using Node = tbb::flow::multifunction_node<Parcel<In>, std::tuple<Parcel<Outs>...>>;

  SerialNode(FlowGraph& flow, std::function<void(In)> body)
      : step_([this, &flow, own = std::move(body)](const Parcel<In>& in,
                                                   typename Node::output_ports_type& /*ports*/) {
          const InOrder serial(order_);
          flow.session().guarded([&] { own(in.open()); });
        }),
        node(flow.graph(), tbb::flow::serial, flow.fork().task(step_)) {}

  template <std::size_t Port = 0>
  auto& output() {
    return tbb::flow::output_port<Port>(node);
  }

  template <std::size_t Port = 0, class Out>
  void send(Out item) {
    const bool taken = output<Port>().try_put(Parcel<Out>(std::move(item)));
    LFRGEN_ALWAYS_ASSERT(taken);
  }

 private:
  Ordering order_;
  std::function<void(const Parcel<In>&, typename Node::output_ports_type&)> step_;

 public:
  Node node;
};

}  // namespace lfrgen
