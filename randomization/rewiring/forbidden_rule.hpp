#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <memory>
#include <span>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

namespace lfrgen {

/// Whether an edge is forbidden. It may be empty, and is called from many threads.
class ForbiddenRule {
 public:
  ForbiddenRule() = default;
  /// `test` may have members `prefetch(edge)` and `mark`, which are then used.
  template <std::predicate<Edge> Test>
  requires(!std::same_as<Test, ForbiddenRule>) ForbiddenRule(Test test)
      : rule_(std::make_shared<Of<Test>>(std::move(test))) {}

  explicit operator bool() const { return rule_ != nullptr; }
  bool operator()(Edge edge) const { return rule_->holds(edge); }
  /// For questions about any pairs of the ends of `edges`.
  void prefetch(std::span<const Edge> edges) const { rule_->prefetch(edges); }
  /// Writes a 1 for each edge that is forbidden, and a 0 for each other. Their looks into large
  /// tables overlap, as those of single calls do not.
  void mark(std::span<const Edge> edges, Index* out) const { rule_->mark(edges, out); }
  /// The forbidden ones, in order.
  Buffer<Edge> among(std::span<const Edge> edges) const;

 private:
  struct Any {
    virtual ~Any() = default;
    virtual bool holds(Edge edge) const = 0;
    virtual void prefetch(std::span<const Edge> edges) const = 0;
    virtual void mark(std::span<const Edge> edges, Index* out) const = 0;
  };

  template <class Test>
  struct Of final : Any {
    explicit Of(Test its_test) : test(std::move(its_test)) {}
    bool holds(Edge edge) const override { return test(edge); }
    void prefetch(std::span<const Edge> edges) const override {
      if constexpr (requires { test.prefetch(Edge{}); }) {
        for (const Edge edge : edges) test.prefetch(edge);
      }
    }
    void mark(std::span<const Edge> edges, Index* out) const override {
      if constexpr (requires { test.mark(edges, out); }) {
        test.mark(edges, out);
      } else {
        for (const Edge edge : edges) *out++ = test(edge) ? 1 : 0;
      }
    }
    Test test;
  };

  std::shared_ptr<const Any> rule_;
};

/// Calls `visit(index)` for each of `marks` that is 1. They are listed first, since a jump on each
/// would often be mispredicted.
template <class Visit>
void for_each_marked(std::span<const Index> marks, Visit visit) {
  std::array<Index, 256> marked;
  for (std::size_t at = 0; at < marks.size(); at += marked.size()) {
    std::size_t count = 0;
    for (std::size_t i = at; i < std::min(marks.size(), at + marked.size()); ++i) {
      marked[count] = static_cast<Index>(i);
      count += marks[i];
    }
    for (const Index index : std::span(marked).first(count)) visit(index);
  }
}

/// For a `mark` that begins with a quick test: keeps the marks of the edges that pass `test` too.
template <class Test>
void confirm_marks(std::span<const Edge> edges, Index* marks, const Test& test) {
  for_each_marked({marks, edges.size()}, [&](Index i) { marks[i] = test(edges[i]) ? 1 : 0; });
}

}  // namespace lfrgen
