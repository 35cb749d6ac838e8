#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "core/formats/files/compression.hpp"
#include "core/formats/text/text_file.hpp"
#include "core/graph/graph_kind.hpp"
#include "core/support/function_ref.hpp"
#include "core/support/revision.hpp"

namespace lfrgen {

class Arcs;
class GraphWriter;
struct Preview;
struct ReadOptions;

/// How well the start of a text file fits a format.
enum class Fit {
  kNo,
  /// Only if the file's name says so.
  kPossible,
  /// As likely as an edge list.
  kPlausible,
  /// By its shape.
  kCertain,
  /// By a mark that no other format has.
  kMarked,
};

/// Whether a format with a line for each edge can hold a name.
bool is_one_line(std::string_view name);

/// All that is known of a graph format outside its own file.
struct Format {
  /// How it calls the nodes.
  enum class Ids { kAny, k32Bits, kPlacesFromZero, kPlacesFromOne };

  /// As `--format` takes them.
  std::string_view name;
  /// For messages, such as "an edge list".
  std::string_view description;
  std::array<std::string_view, 2> other_names{};
  /// The ending that we give a file, and those that tell this format from others.
  std::string_view extension;
  std::array<std::string_view, 4> telling_endings{};

  Ids ids = Ids::kAny;
  bool (*holds_name)(std::string_view name) = is_one_line;
  bool holds_isolated_nodes = false;
  /// Whether those may be on the second side too.
  bool holds_isolated_columns = true;
  /// As an attribute of the nodes.
  bool holds_communities = false;
  /// With `kWhole` it holds any, but its definition has only positive whole ones. With `kNotZero`
  /// that stands for no edge.
  enum class Weighs { kNo, kAny, kWhole, kNotZero };
  Weighs weighs = Weighs::kNo;
  /// Of an undirected graph. That takes a sorter, and profits from more memory.
  bool lists_both_directions = false;
  /// Where processes may cut its text: between any edges, between the lines of nodes, or nowhere,
  /// since a line depends on all before it.
  enum class Parts { kEdges, kRows, kOne };
  Parts parts = Parts::kEdges;
  /// Whether a benchmark's files are named and laid out as the original generator's are.
  bool is_original = false;
  /// Whether it has a cell for every pair of nodes.
  bool is_dense = false;
  /// Whether the places of the second side go on from those of the first.
  bool counts_sides_as_one = false;
  /// What takes its place in a file whose name ends in `.csv`.
  const Format* with_commas = nullptr;

  /// The reason, for each kind of graph that it cannot hold.
  std::string_view why_not_undirected{};
  std::string_view why_not_directed{};
  std::string_view why_not_bipartite{};

  /// A text format has the first, and a binary one the second. Each reads to the end of the file
  /// and reports its kind in `arcs`, or throws InputError.
  void (*read_text)(TextFile& file, const ReadOptions& options, Arcs& arcs) = nullptr;
  void (*read_bytes)(InputFile& file, Arcs& arcs) = nullptr;
  /// Null if it is only ever read by `--input-format`, or as an edge list.
  Fit (*fit)(const Preview& preview) = nullptr;
  /// Whether a file without a telling name is likely to have this format.
  bool (*resembles_bytes)(std::string_view start, bool whole_file) = nullptr;

  /// Null if it is only read.
  void (*write)(GraphWriter& writer) = nullptr;
  /// What an edge takes while its text is made and compressed.
  std::size_t chunk_bytes_an_edge = 64;
  /// For `bytes_for`, unless it is dense.
  Count (*expected_bytes)(Node nodes, Count edges) = nullptr;

  /// Empty if it holds such graphs.
  std::string_view why_not(GraphKind kind) const;
  /// Refuses a graph that cannot be written in it. What is not known yet may be 0.
  void check_holds(const GraphShape& shape) const;
  /// About how large a file will be before compression.
  Count bytes_for(const GraphShape& shape) const;

  /// Whether `--columns` can say where its edges are.
  bool has_columns() const;
  bool has_ending_of(std::string_view path) const;
  /// Whether it writes the nodes' own ids, and does not know them by their places.
  bool has_ids() const { return ids == Ids::kAny || ids == Ids::k32Bits; }
  /// The id of the first node, in a format that knows nodes by their places.
  Node first_id() const { return ids == Ids::kPlacesFromOne ? 1 : 0; }
};

/// One line for each format, which a file of its own defines. The first is the default, and
/// of two that a file fits equally well, the earlier is taken.
#define LFRGEN_FOR_EACH_FORMAT(DO) \
  DO(kEdgeList)                    \
  DO(kCsv)                         \
  DO(kTsv)                         \
  DO(kMetis)                       \
  DO(kMatrixMarket)                \
  DO(kBinary)                      \
  DO(kThrill)                      \
  DO(kLfr)                         \
  DO(kKonect)                      \
  DO(kGml)                         \
  DO(kGraphMl)                     \
  DO(kGexf)                        \
  DO(kPajek)                       \
  DO(kDimacs)                      \
  DO(kCounted)                     \
  DO(kMatrix)                      \
  DO(kMatrixCsv)                   \
  DO(kBiadjacency)                 \
  DO(kSif)                         \
  DO(kAdjacencyList)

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
  /// Of a job with a seed, whose bytes never change.
  std::optional<Revision> revision{};

  static std::optional<FileType> named(std::string_view name);
  /// `given`, or else what `path` says. Its ending may also add compression to `given`.
  static FileType of(std::string_view path, std::optional<FileType> given);
  /// Whether one process has to write all of it. Rows are packed whenever enough text has come.
  bool has_one_part() const {
    return format->parts == Format::Parts::kOne ||
           (format->parts == Format::Parts::kRows && compression != Compression::kNone);
  }
  std::string name() const;
  /// The usual ending of such a file, with its dot.
  std::string extension() const;
};

/// The first format that passes the test, or null.
const Format* find_format(FunctionRef<bool(const Format&)> test);
/// The format that we write under this name, or null.
const Format* format_of_path(std::string_view path);

/// "a, b or c", for the formats that pass the test.
std::string format_names(std::string_view conjunction, FunctionRef<bool(const Format&)> test);
/// Those that can be written.
std::string format_names();

}  // namespace lfrgen
