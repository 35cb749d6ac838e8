#pragma once

#include <chrono>
#include <map>
#include <string>

#include "core/graph/degree_sequence.hpp"
#include "core/storage/context.hpp"
#include "pipeline/commands/command.hpp"
#include "pipeline/stages/realization.hpp"

// lfrgen-probe runs one measurement on the library's own algorithms, and prints it as CSV:
//   lfrgen-probe NAME [key=value ...] [the options of lfrgen realize]
// With a key `layer` or `benchmark` it takes those of lfrgen generate.

namespace lfrgen {

struct Probe {
  /// The branches of its seed. The first is where `realize` and an attempt of `generate` draw
  /// degrees.
  enum Branch : Count { kDegrees, kMeasured, kReference };

  const Job& job;
  std::map<std::string, std::string> extras;
  Context context;

  Count extra(const std::string& key) const { return std::stoull(extras.at(key)); }
  std::vector<std::uint32_t> extra_list(const std::string& key) const;
  const Arguments& arguments() const { return job.arguments; }
  DegreeSequence degrees() const;
  Method method() const;
  Seed seed() const;
};

/// The one subgraph of `lfrgen realize`, on its ranks.
Subgraph whole_graph(const DegreeSequence& degrees, Seed seed, bool in_cache = false);

/// In any order.
Buffer<Edge> all_edges(EdgeStream stream);

class Stopwatch {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// The time of a start and a randomiser, without output.
void probe_time(const Probe& probe);
/// The work and the span of the same, or of a whole `benchmark`. If that has a `graph`, only the
/// edges are written, and there.
void probe_span(const Probe& probe);
/// The time to parse the edge list `file`, and to read it whole.
void probe_read(const Probe& probe);
/// A streaming check of the benchmark in `folder`, made with the degree options given.
void probe_verify(const Probe& probe);

/// The same for what `realize --format binary` writes to standard input with these options.
void probe_verify_stream(const Probe& probe);
/// The correlated share of edges for each of the `thinnings`.
void probe_mixing(const Probe& probe);
/// The share of neighbours that change sides in one round.
void probe_swaps(const Probe& probe);
/// The largest macrochunk and the dependencies in a batch, beside the paper's predictions.
void probe_chunks(const Probe& probe);
/// Assortativity and triangles after each number of `steps`, over several `samples`.
void probe_convergence(const Probe& probe);
/// Statistics of `samples` graphs from the stages, and of as many from a long run of switching.
/// With the options of `generate` they are those of one benchmark's `layer`, rewiring included.
void probe_calibration(const Probe& probe);

}  // namespace lfrgen
