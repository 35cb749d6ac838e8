// An edge list with tabs and a header.

#include "core/formats/reading/edge_lists/edge_list_parser.hpp"
#include "core/formats/writing/pairs.hpp"

namespace lfrgen {

constinit const Format kTsv{
    .name = "tsv",
    .description = "an edge list with tabs",
    .extension = ".tsv",
    .telling_endings = {".tsv"},
    .weighs = Format::Weighs::kAny,
    .read_text = parse_edge_list,
    .write = [](GraphWriter& writer) { write_table(writer, '\t'); },
    .expected_bytes = bytes_of_pairs,
};

}  // namespace lfrgen
