// A table of numbers whose rows and columns are the same nodes. One that cannot be is read as a
// biadjacency matrix.

#include "core/formats/reading/matrix_fit.hpp"
#include "core/formats/reading/matrix_parser.hpp"

namespace lfrgen {

constinit const Format kMatrix{
    .name = "matrix",
    .description = "an adjacency matrix",
    .other_names = {"adjacency-matrix"},
    .extension = ".txt",
    .holds_isolated_nodes = true,
    .read_text = [](TextFile& file, const ReadOptions& options,
                    Arcs& arcs) { parse_matrix(file, options, arcs, false); },
    .fit = fit_matrix,
};

}  // namespace lfrgen
