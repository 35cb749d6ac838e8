// A table of numbers whose rows are one side and whose columns the other, such as species by sites.

#include "core/formats/reading/matrices/matrix_fit.hpp"
#include "core/formats/reading/matrices/matrix_parser.hpp"
#include "core/formats/writing/cells.hpp"

namespace lfrgen {

constinit const Format kBiadjacency{
    .name = "biadjacency",
    .description = "a matrix whose rows and columns are two sides",
    .other_names = {"presence-absence", "incidence"},
    .extension = ".txt",
    .holds_isolated_nodes = true,
    .weighs = Format::Weighs::kNotZero,
    .parts = Format::Parts::kRows,
    .is_dense = true,
    .with_commas = &kMatrixCsv,
    .why_not_undirected = "it needs the two sides that --bipartite gives",
    .why_not_directed = "its rows and columns are two sides, as with --bipartite",
    .read_text = [](TextFile& file, const ReadOptions& options,
                    Arcs& arcs) { parse_matrix(file, options, arcs, true); },
    .fit = [](const Preview& preview) { return std::min(fit_matrix(preview), Fit::kPlausible); },
    .write = [](GraphWriter& writer) { write_cells(writer, '\t'); },
};

}  // namespace lfrgen
