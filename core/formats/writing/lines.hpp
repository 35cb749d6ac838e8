#pragma once

#include "core/formats/files/compression.hpp"
#include "core/formats/files/output_file.hpp"
#include "core/support/function_ref.hpp"

namespace lfrgen {

/// Writes what `line` appends for each index below `count`. At most `pieces` runs of lines are
/// formatted and compressed at a time, on all threads.
void write_lines(Index count, Sink& file, FunctionRef<void(Index, std::string&)> line,
                 Compression compression = Compression::kNone,
                 std::size_t pieces = ~std::size_t{0});

}  // namespace lfrgen
