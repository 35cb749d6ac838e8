#pragma once

#include "sbm/block_matrix.hpp"

// The *signal-to-noise ratio* of a block model is λ₂² / λ₁, for the two eigenvalues of largest size
// of the matrix that says how many further edges lead from the end of an edge into each block.
// Above 1, the Kesten-Stigum threshold, efficient algorithms find the blocks of a large sparse
// graph better than chance. Arcs count as edges.

namespace lfrgen {

/// For a planted partition of so many equal `blocks`, in which the end of an edge has `excess`
/// further edges on average, and the share `mixing` of all edges leaves its block.
double signal_to_noise(Community blocks, double excess, double mixing);

/// For `cells` that count edges, and such an `excess` for each block. By power iteration.
double signal_to_noise(std::span<const Cell> cells, std::span<const double> excess);

/// Each block's edge ends, of either direction.
std::vector<double> ends_by_block(std::span<const Cell> cells, Community blocks);

}  // namespace lfrgen
