// A table of numbers whose rows and columns are the same nodes. One that cannot be is read as a
// biadjacency matrix, and a bipartite graph is written as one.

#include "core/formats/reading/matrices/matrix_fit.hpp"
#include "core/formats/reading/matrices/matrix_parser.hpp"
#include "core/formats/writing/cells.hpp"

namespace lfrgen {
namespace {

void parse_any_matrix(TextFile& file, const ReadOptions& options, Arcs& arcs) {
  parse_matrix(file, options, arcs, false);
}

}  // namespace

constinit const Format kMatrix{
    .name = "matrix",
    .description = "an adjacency matrix",
    .other_names = {"adjacency-matrix"},
    .extension = ".txt",
    .holds_isolated_nodes = true,
    .weighs = Format::Weighs::kNotZero,
    .lists_both_directions = true,
    .parts = Format::Parts::kRows,
    .is_dense = true,
    .with_commas = &kMatrixCsv,
    .read_text = parse_any_matrix,
    .fit = fit_matrix,
    .write = [](GraphWriter& writer) { write_cells(writer, '\t'); },
};

constinit const Format kMatrixCsv{
    .name = "matrix-csv",
    .description = "a matrix with commas",
    .extension = ".csv",
    .holds_isolated_nodes = true,
    .weighs = Format::Weighs::kNotZero,
    .lists_both_directions = true,
    .parts = Format::Parts::kRows,
    .is_dense = true,
    .read_text = parse_any_matrix,
    .write = [](GraphWriter& writer) { write_cells(writer, ','); },
};

}  // namespace lfrgen
