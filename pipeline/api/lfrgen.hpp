#pragma once

// The public interface of lfrgen. Installed as <lfrgen/lfrgen.hpp>; link to lfrgen::lfrgen.
//
// Every job keeps within the option "memory", gives the same result for one seed whatever the
// resources are, and reports a problem by throwing InputError, RunError or Cancelled. Jobs share no
// state, so they may follow each other, or run in several threads at once with a budget each.

#include "core/support/api_types.hpp"

#pragma GCC visibility push(default)

namespace lfrgen {

/// An LFR benchmark, or a sweep of them, in the folder "output". The graph is simple, every node
/// has exactly its drawn degree, and community sizes are within their bounds. Parameters that
/// cannot be met are refused. Options such as "directed" and "weight-mixing" select
/// the variants. "like" makes a replica of a graph, and "communities" and "node-mixing" give what
/// is otherwise drawn. O(rounds * m) time and scanned edges with the default algorithm.
Report generate(const Options& options, const Hooks& hooks = {});
/// The same graph, handed to `edges`.
Report generate(const Options& options, const EdgeCallback& edges, const Hooks& hooks = {});

/// The same with its weights and its second level of communities.
Report generate_into(const Options& options, const Receiver& receiver, const Hooks& hooks = {});

/// The same with inputs in memory.
Report generate_from(const Arrays& arrays, const Options& options, const Receiver& receiver,
                     const Hooks& hooks = {});

/// The same with every further column of the ground truth, which `columns` gets before the edges.
Report generate_with_columns(const Arrays& arrays, const Options& options, const Receiver& receiver,
                             const ColumnCallback& columns, const Hooks& hooks = {});

/// The options of a plain benchmark like the graph "input" with its "communities", as the JSON of
/// `lfrgen fit --json` in `manifest`. It makes that benchmark, to be sure that it can be made.
Report fit(const Options& options, const Hooks& hooks = {});
Report fit_from(const Arrays& arrays, const Options& options, const Hooks& hooks = {});

/// A random simple graph in the file "output" in which node i has exactly the i-th of "degrees", or
/// a degree from a power law. Its distribution tends to the uniform one as "rounds" grows; by
/// default they are chosen from the degrees. O(rounds * m) time with the default algorithm. The
/// lists "out-degrees" and "in-degrees" give a directed graph, and "row-sums" and "column-sums" a
/// bipartite one.
Report realize(const Options& options, const Hooks& hooks = {});
Report realize(const Options& options, const EdgeCallback& edges, const Hooks& hooks = {});

/// A null model of the graph "input" in the file "output": every node keeps its id and its degree,
/// or with "directed" its in- and out-degree, and the distribution tends to the uniform one.
/// O(sort(m) + rounds * m) time with the default algorithm.
Report randomize(const Options& options, const Hooks& hooks = {});
/// The same for the graph "input", whose ids must be numbers, handed to `edges`.
Report randomize(const Options& options, const EdgeCallback& edges, const Hooks& hooks = {});
/// The same for a graph in memory.
Report randomize(std::span<const NodePair> graph, const Options& options, const EdgeCallback& edges,
                 const Hooks& hooks = {});

/// The last two for the option "weights", which is "shuffle", "strengths" or "anneal". `weights`
/// has one for each edge of `graph`.
Report randomize_into(const Options& options, const Receiver& receiver, const Hooks& hooks = {});
Report randomize_into(std::span<const NodePair> graph, std::span<const double> weights,
                      const Options& options, const Receiver& receiver, const Hooks& hooks = {});

/// Performs the caller's own Curveball trades, in order, with "algorithm" im-cb (the default) or
/// em-cb. The uniform distribution stays stationary if the trades do not depend on the edges. A
/// trade costs the degrees of its nodes; one with a node that has no edge changes nothing. Arcs
/// trade their heads, so the trades of a bipartite graph are between rows.
Report trade(std::span<const NodePair> graph, std::span<const NodePair> trades,
             const Options& options, const EdgeCallback& edges, const Hooks& hooks = {});

/// Compares statistics of the graph "input" with those of its null models, which are the samples of
/// `randomize`. `manifest` has the JSON of `lfrgen significance --json`.
Report significance(const Options& options, const Hooks& hooks = {});
Report significance_from(const GraphArrays& graph, const Options& options = {},
                         const Hooks& hooks = {});

/// The pairs of rows of the bipartite graph "input" that share more columns than in its null
/// models, as the JSON of `lfrgen backbone --json` in `manifest`.
Report backbone(const Options& options, const Hooks& hooks = {});
Report backbone_from(const GraphArrays& graph, const Options& options = {},
                     const Hooks& hooks = {});

/// Writes the graph "input" to "output" in another format. O(sort(m)) time.
Report convert(const Options& options, const Hooks& hooks = {});
/// Reads the graph "input", whose ids must be numbers, and hands it to `edges` as it is.
Report convert(const Options& options, const EdgeCallback& edges, const Hooks& hooks = {});

/// The same with its weights, if the option "weights" is "keep".
Report convert_into(const Options& options, const Receiver& receiver, const Hooks& hooks = {});
/// The same for a graph in memory, which comes back simple and sorted.
Report convert_into(std::span<const NodePair> graph, std::span<const double> weights,
                    const Options& options, const Receiver& receiver, const Hooks& hooks = {});

/// The statistics of the graph "input", as the JSON of `lfrgen stats --json` in `manifest`.
/// O(sort(m)) time, or O(m^1.5) with "triangles".
Report stats(const Options& options, const Hooks& hooks = {});

/// The scores of the clustering "found" against the "truth", as the JSON of `lfrgen score --json`
/// in `manifest`. O(sort(n)) time for two partitions.
Report score(const Options& options, const Hooks& hooks = {});
/// The same for clusterings in memory.
Report score_from(const Clusterings& clusterings, const Options& options = {},
                  const Hooks& hooks = {});

/// Any command of the program but `classic`, by its name, from file to file.
Report run_command(std::string_view command, const Options& options, const Hooks& hooks = {});

}  // namespace lfrgen

#pragma GCC visibility pop
