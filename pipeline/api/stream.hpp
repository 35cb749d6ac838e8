#pragma once

// lfrgen as a stage of an STXXL pipeline. Installed as <lfrgen/stream.hpp>; it needs no header of
// STXXL.
//
// A stage takes the options of its namesake in lfrgen.hpp and gives the same edges. It works in the
// options' own "memory" and "scratch", and neither reads nor changes the program's STXXL disks,
// logs or statistics. Input streams and hooks are used only by the thread that calls the stage or
// advances its result.

#include <cstddef>
#include <limits>
#include <memory>
#include <ostream>

#include "lfrgen.hpp"

namespace lfrgen::stream {
class Job;
}  // namespace lfrgen::stream

#pragma GCC visibility push(default)

namespace lfrgen {

// STXXL's containers and algorithms ask for these. They are templates so that a program's own go
// first.

template <std::same_as<NodePair> Pair>
constexpr bool operator==(const Pair& a, const Pair& b) {
  return a.u == b.u && a.v == b.v;
}

template <class Traits>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out,
                                             const NodePair& pair) {
  return out << pair.u << ' ' << pair.v;
}

namespace stream {

/// STXXL's stream concept.
template <class Stream, class Value>
concept StreamOf = requires(Stream& in) {
  { in.empty() } -> std::convertible_to<bool>;
  { *in } -> std::convertible_to<Value>;
  ++in;
};

/// The order of an EdgeStream, with the sentinels that STXXL's sorters need.
struct Lexicographic {
  bool operator()(const NodePair& a, const NodePair& b) const {
    return a.u != b.u ? a.u < b.u : a.v < b.v;
  }
  static NodePair min_value() { return {0, 0}; }
  static NodePair max_value() { return {~std::uint64_t{0}, ~std::uint64_t{0}}; }
};

/// An STXXL stream of a finished graph's edges, as an EdgeCallback gets them.
///
/// It keeps its job's memory and scratch space until it is empty or destroyed. Advancing it may
/// throw what the job throws, such as RunError if scratch data cannot be read; it is empty after
/// that.
class EdgeStream {
 public:
  using value_type = NodePair;

  explicit EdgeStream(std::unique_ptr<Job> job);
  EdgeStream(EdgeStream&& other) noexcept;
  EdgeStream& operator=(EdgeStream&& other) noexcept;
  ~EdgeStream();

  bool empty() const { return left_ == 0; }
  /// The number of edges that are left.
  std::uint64_t size() const { return left_; }
  const NodePair& operator*() const { return *at_; }
  const NodePair* operator->() const { return at_; }
  EdgeStream& operator++() {
    --left_;
    if (++at_ == end_) next_block();
    return *this;
  }

  /// It has the communities from the start, and the manifest once the last edge has passed.
  const Report& report() const;

 private:
  void next_block();

  std::unique_ptr<Job> job_;
  const NodePair* at_ = nullptr;
  const NodePair* end_ = nullptr;
  std::uint64_t left_ = 0;
};

namespace detail {

/// `read` fills a prefix of its argument and returns the length, which is 0 only at the end.
EdgeStream randomize(const std::function<std::size_t(std::span<NodePair>)>& read,
                     const Options& options, const Hooks& hooks);

template <class Stream>
concept DegreeStream = StreamOf<Stream, std::uint64_t> &&
    std::integral<std::remove_cvref_t<decltype(*std::declval<Stream&>())>>;

template <DegreeStream Stream>
std::vector<std::uint32_t> read_degrees(Stream& degrees) {
  std::vector<std::uint32_t> list;
  for (; !degrees.empty(); ++degrees) {
    const auto degree = static_cast<std::uint64_t>(*degrees);
    if (degree > std::numeric_limits<std::int32_t>::max())
      throw InputError("the degree of node " + std::to_string(list.size()) +
                       " is not from 0 to 2^31 - 1");
    list.push_back(static_cast<std::uint32_t>(degree));
  }
  return list;
}

}  // namespace detail

/// A null model of the graph in `in`, which is read to its end before this returns. The edges may
/// come in any order, with any ids, and unless the options say "directed" or "bipartite" in any
/// direction; loops and repeats are dropped with a warning.
template <StreamOf<NodePair> Stream>
EdgeStream randomize(Stream& in, const Options& options = {}, const Hooks& hooks = {}) {
  const auto read = [&](std::span<NodePair> out) {
    std::size_t size = 0;
    for (; size < out.size() && !in.empty(); ++in) out[size++] = *in;
    return size;
  };
  return detail::randomize(read, options, hooks);
}

/// A random simple graph with the options' degrees.
EdgeStream realize(const Options& options, const Hooks& hooks = {});

/// The same with the i-th value of `degrees`, which is read to its end, as the degree of node i.
template <detail::DegreeStream Stream>
EdgeStream realize(Stream& degrees, Options options = {}, const Hooks& hooks = {}) {
  options.set("degrees", detail::read_degrees(degrees));
  return stream::realize(std::as_const(options), hooks);
}

/// The same for a directed graph.
template <detail::DegreeStream Out, detail::DegreeStream In>
EdgeStream realize_directed(Out& out_degrees, In& in_degrees, Options options = {},
                            const Hooks& hooks = {}) {
  options.set("out-degrees", detail::read_degrees(out_degrees));
  options.set("in-degrees", detail::read_degrees(in_degrees));
  return stream::realize(std::as_const(options), hooks);
}

/// The same for a bipartite graph, whose rows and columns both count from 0.
template <detail::DegreeStream Rows, detail::DegreeStream Columns>
EdgeStream realize_bipartite(Rows& row_sums, Columns& column_sums, Options options = {},
                             const Hooks& hooks = {}) {
  options.set("row-sums", detail::read_degrees(row_sums));
  options.set("column-sums", detail::read_degrees(column_sums));
  return stream::realize(std::as_const(options), hooks);
}

/// An LFR benchmark. Its communities are in the stream's report.
EdgeStream generate(const Options& options, const Hooks& hooks = {});

}  // namespace stream
}  // namespace lfrgen

#pragma GCC visibility pop
