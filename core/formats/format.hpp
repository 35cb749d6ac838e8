#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lfrgen {

enum class Format { kEdgeList, kCsv, kTsv, kMetis, kMatrixMarket, kBinary, kThrill, kLfr };
enum class Compression { kNone, kGzip, kZstd };

/// A format and its compression, as `--format` gives them: "metis", "edgelist.gz".
struct FileType {
  Format format = Format::kEdgeList;
  Compression compression = Compression::kNone;

  /// Refuses an unknown name, and blames `option`.
  static FileType named(std::string_view name, std::string_view option);
  std::string name() const;
  /// The usual ending of such a file, with its dot.
  std::string extension() const;
};

/// What a file's name says about it.
std::optional<Format> format_of_path(std::string_view path);
Compression compression_of_path(std::string_view path);

}  // namespace lfrgen
