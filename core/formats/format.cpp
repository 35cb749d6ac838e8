#include "core/formats/format.hpp"

#include <array>

#include "core/formats/text/fields.hpp"
#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

struct Spelling {
  Format format;
  std::string_view name;
  std::string_view extension;
};

/// A format's first row has the spellings that are written.
constexpr std::array<Spelling, 14> kSpellings{{
    {Format::kEdgeList, "edgelist", ".txt"},
    {Format::kCsv, "csv", ".csv"},
    {Format::kTsv, "tsv", ".tsv"},
    {Format::kMetis, "metis", ".metis"},
    {Format::kMatrixMarket, "mtx", ".mtx"},
    {Format::kBinary, "binary", ".bin"},
    {Format::kThrill, "thrill", ".thrill"},
    {Format::kLfr, "lfr", ".dat"},
    {Format::kEdgeList, "edge-list", ".edgelist"},
    {Format::kEdgeList, "edges", ".edges"},
    {Format::kMetis, "metis", ".graph"},
    {Format::kMetis, "metis", ".chaco"},
    {Format::kMatrixMarket, "matrix-market", ".mm"},
    {Format::kMatrixMarket, "matrixmarket", ".mm"},
}};

constexpr std::array<std::string_view, 3> kEndings{"", ".gz", ".zst"};

std::string_view ending(Compression compression) {
  return kEndings[static_cast<std::size_t>(compression)];
}

std::string without_compression(std::string_view name) {
  return lower_case(name.substr(0, name.size() - ending(compression_of_path(name)).size()));
}

}  // namespace

FileType FileType::named(std::string_view name, std::string_view option) {
  for (const Spelling& spelling : kSpellings) {
    if (spelling.name == without_compression(name))
      return {spelling.format, compression_of_path(name)};
  }
  refuse(
      "{} {} is not a format. Use edgelist, csv, tsv, metis, mtx, binary, thrill or lfr, "
      "followed by .gz or .zst for compression",
      option, excerpt(name));
}

std::string FileType::name() const {
  return fmt::format("{}{}", kSpellings[static_cast<std::size_t>(format)].name,
                     ending(compression));
}

std::string FileType::extension() const {
  return fmt::format("{}{}", kSpellings[static_cast<std::size_t>(format)].extension,
                     ending(compression));
}

std::optional<Format> format_of_path(std::string_view path) {
  const std::string name = without_compression(path);
  if (name.ends_with(".part-00000")) return Format::kThrill;
  if (name == "network.dat" || name.ends_with("/network.dat")) return Format::kLfr;
  for (const Spelling& spelling : kSpellings) {
    // These two endings are given to all kinds of file.
    if (spelling.extension == ".txt" || spelling.extension == ".dat") continue;
    if (name.ends_with(spelling.extension)) return spelling.format;
  }
  return std::nullopt;
}

Compression compression_of_path(std::string_view path) {
  const std::string name = lower_case(path);
  if (name.ends_with(ending(Compression::kGzip))) return Compression::kGzip;
  return name.ends_with(ending(Compression::kZstd)) ? Compression::kZstd : Compression::kNone;
}

}  // namespace lfrgen
