#pragma once

#include "analysis/scores/clustering.hpp"
#include "analysis/scores/table_sizes.hpp"
#include "core/storage/context.hpp"

// The scores that count the pairs of nodes on which two clusterings agree, corrected for chance.

namespace lfrgen {

/// Hubert and Arabie's, for two partitions.
double adjusted_rand_index(const TableSizes& table);

/// Collins and Dent's, for two covers: a pair agrees if it shares as many communities in both. It
/// lists pairs only among a few nodes, or where a pair shares more than two communities on average.
double omega_index(const Clustering& truth, const Clustering& found, const Progress& progress);
std::size_t memory_for_omega(const Clustering& truth, const Clustering& found);

}  // namespace lfrgen
