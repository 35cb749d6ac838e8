#include "pipeline/commands/benchmarks/stored_benchmark.hpp"

#include <filesystem>

#include "core/support/error_text.hpp"
#include "model/descriptor.hpp"
#include "pipeline/commands/benchmarks/sweep_plan.hpp"
#include "pipeline/commands/catalog.hpp"
#include "pipeline/stages/column_files.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

/// Null unless the file has a level of communities.
const ColumnHeading* level_in(std::string_view file) {
  for (const ModelDescriptor* model : all_models()) {
    for (const ColumnHeading* column : model->columns) {
      const bool is_level =
          column->name == kCommunitiesColumn.name || !column->level_prefix.empty();
      if (is_level && ColumnFiles::is_file_of(*column, file)) return column;
    }
  }
  return nullptr;
}

StoredManifest manifest_in(const fs::path& folder) {
  std::error_code ignored;
  if (fs::exists(folder / kManifestName, ignored)) return read_manifest(folder / kManifestName);
  if (fs::exists(folder / kSweepRecordName, ignored))
    refuse("{} has a sweep. Name one of its folders, or use lfrgen evaluate", folder.string());
  refuse("{} has no {}. Name a folder that lfrgen generate wrote", folder.string(), kManifestName);
}

}  // namespace

StoredBenchmark::StoredBenchmark(const std::string& folder)
    : StoredBenchmark(folder, manifest_in(folder)) {}

StoredBenchmark::StoredBenchmark(const std::string& folder, const StoredManifest& manifest) {
  options = manifest.options.value_or(Figures());
  realised = manifest.realised.value_or(Figures());
  for (const std::string& name : manifest.files.value_or(std::vector<std::string>())) {
    const std::string path = fs::path(folder) / fs::path(name).filename();
    if (graph.empty()) graph = path;
    in_shards |= path != graph && name.find(".part-") != std::string::npos;
    if (const ColumnHeading* level = level_in(name)) levels.push_back({level->level_prefix, path});
  }
  const auto type = FileType::named(text_of(options, "format"));
  if (!type || levels.empty() || !levels.front().prefix.empty()) {
    refuse("the {} in {} is not of a benchmark. Name a folder that lfrgen generate wrote",
           kManifestName, folder);
  }
  format = type->format;
  is_directed = value_of(options, "directed") != Figure::Value();
  is_weighted = value_of(options, "weight-mixing") != Figure::Value();
  if (is_named_for_members(levels.front().path)) layout = CommunityLayout::kMembers;
}

}  // namespace lfrgen
