#pragma once

#include "core/formats/reading/graph/graph_reader.hpp"

// Which format a file has: by its content, with its name as a hint.

namespace lfrgen {

/// What a format gets to see of a text file.
struct Preview {
  Preview(TextFile& file, const ReadOptions& its_options);

  const ReadOptions& options;
  TextFile::Sample sample;
  /// Those of the sample that are neither empty nor comments.
  std::vector<std::string_view> lines;
  /// The first of them, trimmed and in lower case.
  std::string start;
  /// As an edge list.
  Layout layout;
};

/// Null if the file is text.
const Format* format_of_bytes(InputFile& file);

/// Refuses a file that has two plausible readings, or a format that we do not read.
const Format& format_of_text(TextFile& file, std::string_view path, const ReadOptions& options);

/// Names each reading with its `--input-format`.
[[noreturn]] void refuse_ambiguous(const std::string& name,
                                   const std::vector<const Format*>& readings);

}  // namespace lfrgen
