#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "core/formats/files/compression.hpp"
#include "core/formats/text/text_file.hpp"
#include "core/graph/edge.hpp"
#include "core/support/function_ref.hpp"

namespace lfrgen {

class Arcs;
class GraphWriter;
struct ReadOptions;

/// All that is known of a graph format outside its own file.
struct Format {
  /// How it calls the nodes.
  enum class Ids { kAny, k32Bits, kPlacesFromZero, kPlacesFromOne };

  /// As `--format` takes them.
  std::string_view name;
  std::array<std::string_view, 2> other_names{};
  /// The ending that we give a file, and those that tell this format from others.
  std::string_view extension;
  std::array<std::string_view, 3> telling_endings{};

  Ids ids = Ids::kAny;
  bool holds_isolated_nodes = false;
  /// That takes a sorter, and profits from more memory.
  bool lists_both_directions = false;
  /// Whether a benchmark's files are named and laid out as the original generator's are.
  bool is_original = false;

  /// A text format has the first, and a binary one the second. Each reads to the end of the file,
  /// or throws InputError.
  void (*read_text)(TextFile& file, const ReadOptions& options, Arcs& arcs) = nullptr;
  void (*read_bytes)(InputFile& file, Arcs& arcs) = nullptr;
  /// The start of a first line, in lower case, that means this format whatever the file's name is.
  std::string_view signature{};
  /// Whether a file without a telling name is likely to have this format.
  bool (*resembles_text)(const TextFile::Sample& sample) = nullptr;
  bool (*resembles_bytes)(std::string_view start, bool whole_file) = nullptr;

  void (*write)(GraphWriter& writer);
  /// About how large a file will be before compression.
  Count (*expected_bytes)(Node nodes, Count edges);

  /// The id of the first node, in a format that knows nodes by their places.
  Node first_id() const { return ids == Ids::kPlacesFromOne ? 1 : 0; }
};

/// One line for each format, which a file of its own defines. The first is the default.
#define LFRGEN_FOR_EACH_FORMAT(DO) \
  DO(kEdgeList)                    \
  DO(kCsv)                         \
  DO(kTsv)                         \
  DO(kMetis)                       \
  DO(kMatrixMarket)                \
  DO(kBinary)                      \
  DO(kThrill)                      \
  DO(kLfr)

#define LFRGEN_DECLARE(NAME) extern const Format NAME;
LFRGEN_FOR_EACH_FORMAT(LFRGEN_DECLARE)
#undef LFRGEN_DECLARE

#define LFRGEN_ADDRESS(NAME) &(NAME),
inline constexpr std::array kFormats{LFRGEN_FOR_EACH_FORMAT(LFRGEN_ADDRESS)};
#undef LFRGEN_ADDRESS

/// A format and its compression, as `--format` gives them: "metis", "edgelist.gz".
struct FileType {
  const Format* format = kFormats.front();
  Compression compression = Compression::kNone;

  static std::optional<FileType> named(std::string_view name);
  /// `given`, or else what `path` says. Its ending may also add compression to `given`.
  static FileType of(std::string_view path, std::optional<FileType> given);
  std::string name() const;
  /// The usual ending of such a file, with its dot.
  std::string extension() const;
};

/// The first format that passes the test, or null.
const Format* find_format(FunctionRef<bool(const Format&)> test);
/// What a file's name says about it, or null.
const Format* format_of_path(std::string_view path);

/// "a, b or c", for the formats that pass the test.
std::string format_names(std::string_view conjunction, FunctionRef<bool(const Format&)> test);
std::string format_names();

}  // namespace lfrgen
