#pragma once

#include "core/formats/format.hpp"

namespace lfrgen {

/// Tells a matrix of either kind from an edge list with further columns.
Fit fit_matrix(const Preview& preview);

}  // namespace lfrgen
