#pragma once

// Many null models of one graph. Installed as <lfrgen/samples.hpp>.

#include <cstddef>
#include <iterator>
#include <memory>
#include <optional>

#include "lfrgen.hpp"

namespace lfrgen {

class SampleJob;

#pragma GCC visibility push(default)

/// A range of independent null models, which is passed once. The graph is read and prepared once,
/// and all threads work a little ahead of the reader. Sample i is the file i of `lfrgen randomize
/// --samples`, whatever the resources are.
///
/// Advancing may throw what a job throws, and ends the range then. Hooks are called by the thread
/// that advances it. Up to two samples are held outside the budget, at 16 bytes an edge.
class Samples {
 public:
  /// Edges as an EdgeCallback gets them. They are valid until the range is advanced.
  using Sample = std::span<const NodePair>;

  class Iterator {
   public:
    using value_type = Sample;
    using difference_type = std::ptrdiff_t;

    explicit Iterator(Samples& samples) : samples_(&samples), sample_(samples.next()) {}
    Sample operator*() const { return sample_.value_or(Sample()); }
    Iterator& operator++() { return *this = Iterator(*samples_); }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const { return !sample_; }

   private:
    Samples* samples_;
    std::optional<Sample> sample_;
  };

  explicit Samples(std::unique_ptr<SampleJob> job);
  Samples(Samples&& other) noexcept;
  Samples& operator=(Samples&& other) noexcept;
  /// Stops the job.
  ~Samples();

  /// Nothing after the last.
  std::optional<Sample> next();
  /// Those of the sample that was taken last, with the option "weights". They last as long as it.
  std::span<const double> weights() const;
  /// Takes the next sample.
  Iterator begin() { return Iterator(*this); }
  static std::default_sentinel_t end() { return {}; }

  /// It has the manifest once the range has ended.
  const Report& report() const;

 private:
  std::unique_ptr<SampleJob> job_;
};

/// As many null models of `graph` as the option "samples" says, and without it endlessly many. The
/// other options are those of `randomize`. Bad ones are refused here, and `graph` is not used after
/// the call.
Samples samples(std::span<const NodePair> graph, const Options& options = {},
                const Hooks& hooks = {});
/// The same for the graph "input", whose ids must be numbers.
Samples samples(const Options& options, const Hooks& hooks = {});

/// The first for the option "weights", with one for each edge of `graph`.
Samples weighted_samples(std::span<const NodePair> graph, std::span<const double> weights,
                         const Options& options, const Hooks& hooks = {});

#pragma GCC visibility pop

}  // namespace lfrgen
