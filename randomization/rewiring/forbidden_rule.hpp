#pragma once

#include <algorithm>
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
  /// If `test` has a member `prefetch(edge)`, `among` calls it in good time.
  template <std::predicate<Edge> Test>
  requires(!std::same_as<Test, ForbiddenRule>) ForbiddenRule(Test test)
      : rule_(std::make_shared<Of<Test>>(std::move(test))) {}

  explicit operator bool() const { return rule_ != nullptr; }
  bool operator()(Edge edge) const { return rule_->holds(edge); }
  /// For questions about any pairs of the ends of `edges`.
  void prefetch(std::span<const Edge> edges) const { rule_->prefetch(edges); }
  /// The forbidden ones. Their looks into large tables overlap, as those of single calls do not.
  Buffer<Edge> among(std::span<const Edge> edges) const { return rule_->among(edges); }

 private:
  struct Any {
    virtual ~Any() = default;
    virtual bool holds(Edge edge) const = 0;
    virtual void prefetch(std::span<const Edge> edges) const = 0;
    virtual Buffer<Edge> among(std::span<const Edge> edges) const = 0;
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
    Buffer<Edge> among(std::span<const Edge> edges) const override {
      Buffer<Edge> found;
      for (std::size_t i = 0; i < edges.size(); ++i) {
        prefetch(edges.subspan(std::min(i + 32, edges.size() - 1), 1));
        if (test(edges[i])) found.push_back(edges[i]);
      }
      return found;
    }
    Test test;
  };

  std::shared_ptr<const Any> rule_;
};

}  // namespace lfrgen
