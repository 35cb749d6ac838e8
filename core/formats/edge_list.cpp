// Two ids a line, with a space between them.

#include "core/formats/reading/edge_lists/edge_list_parser.hpp"
#include "core/formats/writing/pairs.hpp"

namespace lfrgen {

constinit const Format kEdgeList{
    .name = "edgelist",
    .description = "an edge list",
    .other_names = {"edge-list", "edges"},
    .extension = ".txt",
    .telling_endings = {".edgelist", ".edges"},
    .weighs = Format::Weighs::kAny,
    .read_text = parse_edge_list,
    .fit = fit_edge_list,
    .write = [](GraphWriter& writer) { write_edge_list(writer, "", ' '); },
    .expected_bytes = bytes_of_pairs,
};

}  // namespace lfrgen
