#pragma once

#include "analysis/scores/table_sizes.hpp"
#include "core/storage/context.hpp"

// The scores of two partitions that rest on their mutual information. docs/scores.md defines them.

namespace lfrgen {

/// Normalised by the arithmetic mean of the two entropies.
double normalised_mutual_information(const TableSizes& table);

/// Vinh, Epps and Bailey's correction for chance, with the same normalisation. Its time grows with
/// the product of the numbers of distinct sizes.
double adjusted_mutual_information(const TableSizes& table, const Progress& progress);

/// Jerdee, Kirkley and Newman's, as a share of the value that the truth has with itself. It is 0
/// where that value is not positive.
double reduced_mutual_information(const TableSizes& table);

}  // namespace lfrgen
