#include "pipeline/commands/evaluation/study.hpp"

#include <filesystem>

#include "core/formats/files/digest.hpp"
#include "core/formats/text/fields.hpp"
#include "pipeline/commands/benchmarks/stored_instance.hpp"
#include "pipeline/commands/catalog.hpp"
#include "pipeline/commands/steps/tables.hpp"
#include "pipeline/options/record.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

/// Rounds that were chosen are no parameter, and differ between repeats.
Figures parameters_of(const Figures& options) {
  std::vector<const Option*> rows;
  for (const Option& option : options_of(command_named("generate")).rows) {
    const bool is_chosen = option.name == "rounds" && chooses_rounds(options);
    if (!is_chosen && value_of(options, option.name) != Figure::Value()) rows.push_back(&option);
  }
  return index_columns(options, rows);
}

/// It starts with a letter, so that no spreadsheet takes it for a number.
std::string id_of(const StoredBenchmark& files) {
  constexpr std::size_t kDigits = 12;
  Figures deciding = files.realised;
  for (const Option& option : options_of(command_named("generate")).rows) {
    const Figure::Value value = value_of(files.options, option.name);
    if (!option.is(Option::kCircumstance) && value != Figure::Value())
      deciding.push_back({std::string(option.name), value});
  }
  std::stable_sort(deciding.begin(), deciding.end(),
                   [](const Figure& a, const Figure& b) { return a.name < b.name; });
  const std::string text = to_json(deciding);
  Digest digest;
  digest.add(std::as_bytes(std::span(text)));
  return 'g' + digest.finish().substr(0, kDigits);
}

Study::Instance instance_at(const fs::path& folder, Count repeat, const StoredManifest& manifest) {
  const fs::path path = fs::canonical(folder);
  Study::Instance instance{
      (folder.has_filename() && !folder.filename().string().starts_with('.') ? folder : path)
          .filename(),
      path,
      StoredBenchmark(path, manifest),
      {}};
  const StoredBenchmark& files = instance.files;
  if (files.in_shards)
    refuse("{} has its graph in shards, and a method takes one file. Make it without --shards",
           folder.string());
  instance.cells = {{"repeat", repeat}, {"seed", value_of(files.options, "seed")}};
  for (Figure& parameter : parameters_of(files.options))
    instance.cells.push_back(std::move(parameter));
  for (const std::string figure : {"edges", "mixing"})
    instance.cells.push_back({"realised_" + figure, value_of(files.realised, figure)});
  instance.id = id_of(files);
  return instance;
}

/// Folders are listed by their names, in which 10000 comes before 2000.
void sort_by_parameters(Study& study) {
  std::vector<std::pair<std::vector<double>, std::size_t>> keys;
  for (const Study::Instance& instance : study.instances) {
    std::vector<double>& key = keys.emplace_back(std::vector<double>(), keys.size()).first;
    for (const std::string& name : study.parameters)
      key.push_back(parse_decimal(text_of(instance.cells, name)).value_or(0));
  }
  std::sort(keys.begin(), keys.end());
  std::vector<Study::Instance> sorted;
  sorted.reserve(keys.size());
  for (const auto& [key, place] : keys) sorted.push_back(std::move(study.instances[place]));
  study.instances = std::move(sorted);
}

}  // namespace

Study::Study(const std::string& folder, Session& session) {
  std::error_code ignored;
  if (!fs::is_directory(folder, ignored))
    refuse("{} is not a folder. Name one that lfrgen generate wrote", folder);
  Count incomplete = 0;
  for (const StoredInstance& stored : stored_instances(folder)) {
    if (stored.status == InstanceStatus::kComplete)
      instances.push_back(
          instance_at(fs::path(folder) / stored.name, stored.repeat, stored.record));
    incomplete += stored.status == InstanceStatus::kComplete ? 0 : 1;
  }
  if (instances.empty() && fs::exists(fs::path(folder) / kManifestName, ignored))
    instances.push_back(instance_at(folder, 1, read_manifest(fs::path(folder) / kManifestName)));
  if (instances.empty())
    refuse("{} has no complete benchmark. Name a folder that lfrgen generate wrote", folder);
  if (incomplete > 0)
    session.warn(
        fmt::format("{} instances in {} are not complete, and are left out", incomplete, folder));
  std::vector<Figures> rows;
  rows.reserve(instances.size());
  for (const Instance& instance : instances) rows.push_back(parameters_of(instance.files.options));
  parameters = columns_of(rows);
  sort_by_parameters(*this);
}

}  // namespace lfrgen
