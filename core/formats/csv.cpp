// An edge list with commas and a header.

#include "core/formats/reading/edge_lists/edge_list_parser.hpp"
#include "core/formats/writing/pairs.hpp"

namespace lfrgen {

constinit const Format kCsv{
    .name = "csv",
    .description = "an edge list with commas",
    .extension = ".csv",
    .telling_endings = {".csv"},
    .weighs = Format::Weighs::kAny,
    .read_text = parse_edge_list,
    .write = [](GraphWriter& writer) { write_table(writer, ','); },
    .expected_bytes = bytes_of_pairs,
};

}  // namespace lfrgen
