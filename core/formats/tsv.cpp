// An edge list with tabs and a header.

#include "core/formats/reading/edge_list_parser.hpp"
#include "core/formats/writing/pairs.hpp"

namespace lfrgen {

constinit const Format kTsv{
    .name = "tsv",
    .description = "an edge list with tabs",
    .extension = ".tsv",
    .telling_endings = {".tsv"},
    .read_text = parse_edge_list,
    .write = [](GraphWriter& writer) { write_edge_list(writer, "source\ttarget\n", '\t'); },
    .expected_bytes = bytes_of_pairs,
};

}  // namespace lfrgen
