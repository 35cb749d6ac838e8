#pragma once

#include "core/formats/files/compression.hpp"
#include "core/formats/files/input_file.hpp"

namespace lfrgen {

/// By the first bytes of a file.
Compression compression_of_content(std::string_view start);

/// Whether more than the magic number says so. Any bytes are ids to a binary format.
bool starts_to_unpack(Compression compression, ByteWindow& packed);

/// The content of the file `name`. Its window may take a quarter of `budget`.
std::unique_ptr<ByteSource> decompressor(Compression compression, ByteWindow packed,
                                         const std::string& name, std::size_t budget);

}  // namespace lfrgen
