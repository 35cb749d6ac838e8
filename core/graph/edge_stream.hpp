#pragma once

#include <span>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"
#include "core/support/function_ref.hpp"

namespace lfrgen {

/// Takes a block of edges. Stages call it from many threads at once unless they say otherwise.
using WordVisitor = FunctionRef<void(std::span<const Word>)>;
using EdgeVisitor = WordVisitor;

/// The number of edges that stages hand over at a time.
inline constexpr std::size_t kHandOver = 4096;

/// Edges that are read once, block by block.
class EdgeSource {
 public:
  virtual ~EdgeSource() = default;
  /// Fills a prefix of `out` and returns its length, which is 0 only at the end.
  virtual std::size_t read(std::span<Edge> out) = 0;
};

/// Edges that are in memory already.
class SpanSource final : public EdgeSource {
 public:
  explicit SpanSource(std::span<const Edge> edges) : rest_(edges) {}
  std::size_t read(std::span<Edge> out) override;

 private:
  std::span<const Edge> rest_;
};

/// A source as an STXXL stream, for code that looks at one edge at a time.
class EdgeStream {
 public:
  using value_type = Edge;

  explicit EdgeStream(EdgeSource& source) : source_(source), block_(kHandOver) { refill(); }
  bool empty() const { return size_ == 0; }
  const Edge& operator*() const { return block_[at_]; }
  EdgeStream& operator++() {
    if (++at_ == size_) refill();
    return *this;
  }

 private:
  void refill() {
    size_ = source_.read(block_);
    at_ = 0;
  }

  EdgeSource& source_;
  Buffer<Edge> block_;
  std::size_t size_ = 0;
  std::size_t at_ = 0;
};

/// Collects single edges into blocks for a visitor, which must outlive it. End with `flush`.
class EdgeBatcher {
 public:
  explicit EdgeBatcher(EdgeVisitor out) : out_(out) { block_.reserve(kHandOver); }
  void push(Edge edge) {
    block_.push_back(edge);
    if (block_.size() == kHandOver) flush();
  }
  void flush() {
    if (!block_.empty()) out_(block_);
    block_.clear();
  }

 private:
  EdgeVisitor out_;
  Buffer<Edge> block_;
};

/// Fills `out` unless the source ends first. Returns the number of edges read.
std::size_t read_fully(EdgeSource& source, std::span<Edge> out);

/// Reads a source to its end, and visits the blocks from many threads. They may be changed.
void drain_in_parallel(EdgeSource& source, FunctionRef<void(std::span<Edge>)> visit);

/// Reads a source to its end, and visits the blocks in order.
void drain_in_order(EdgeSource& source, EdgeVisitor visit);

/// Hands `edges` to `out` after giving each node `v` the id `ids[v]`.
void relabel(std::span<const Edge> edges, std::span<const Node> ids, EdgeVisitor out);

}  // namespace lfrgen
