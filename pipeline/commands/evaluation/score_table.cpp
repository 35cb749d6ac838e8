#include "pipeline/commands/evaluation/score_table.hpp"

#include "core/formats/files/output_file.hpp"
#include "core/formats/text/table.hpp"
#include "pipeline/commands/steps/tables.hpp"

namespace lfrgen {

ScoreTable::ScoreTable(std::string path, bool force, const std::vector<std::string>& folders,
                       FileRoles& roles)
    : path_(std::move(path)), roles_(roles) {
  for (const std::string& folder : folders) rank_in(folders_, folder);
  if (is_stored(path_)) read(force);
  has_changed_ = false;
}

void ScoreTable::read(bool force) {
  TextFile file(path_);
  const TextFile::Sample sample = file.sample_of_content();
  if (sample.content().empty()) return;
  // A spreadsheet may have saved it with another delimiter.
  const std::string_view top = sample.content().front();
  const std::size_t first = top.find_first_of(",;\t");
  const char delimiter = first == std::string_view::npos ? ',' : top[first];
  Table table(file,
              {.columns = 0, .header = Choice::kNo, .delimiter = delimiter, .has_remarks = false});
  Fields header;
  table.next(header);
  for (const char* const column : {"folder", "method", "benchmark_id"}) {
    if (std::find(header.begin(), header.end(), column) != header.end()) continue;
    if (force) return;
    refuse(
        "{} is no table of scores, since it has no column {}. Pass --force to replace it, or "
        "choose another --output",
        path_, column);
  }
  for (Fields cells; table.next(cells);) {
    Figures row;
    for (std::size_t i = 0; i < header.size(); ++i) {
      if (!header[i].empty()) row.push_back({std::string(header[i]), std::string(cells[i])});
    }
    set(std::move(row));
  }
}

std::size_t ScoreTable::rank_in(Ranks& ranks, const std::string& name) {
  return ranks.try_emplace(name, ranks.size()).first->second;
}

void ScoreTable::expect(const std::string& method) {
  const std::scoped_lock lock(mutex_);
  rank_in(methods_, method);
}

Figures ScoreTable::row(const std::string& folder, const std::string& method) const {
  const std::scoped_lock lock(mutex_);
  const auto found = rows_.find({folders_.at(folder), methods_.at(method)});
  return found == rows_.end() ? Figures() : found->second;
}

void ScoreTable::set(Figures row) {
  const std::scoped_lock lock(mutex_);
  const std::pair place(rank_in(folders_, text_of(row, "folder")),
                        rank_in(methods_, text_of(row, "method")));
  rows_[place] = std::move(row);
  has_changed_ = true;
}

void ScoreTable::erase(const std::string& folder, const std::string& method) {
  const std::scoped_lock lock(mutex_);
  if (rows_.erase({folders_.at(folder), methods_.at(method)}) > 0) has_changed_ = true;
}

std::vector<Figures> ScoreTable::rows() const {
  const std::scoped_lock lock(mutex_);
  std::vector<Figures> all;
  all.reserve(rows_.size());
  for (const auto& [place, row] : rows_) all.push_back(row);
  return all;
}

void ScoreTable::write() {
  const std::scoped_lock lock(writing_);
  write_alone();
}

void ScoreTable::write_if_due() {
  const std::unique_lock lock(writing_, std::try_to_lock);
  if (lock && Clock::now() >= next_write_) write_alone();
}

void ScoreTable::write_alone() {
  if (!has_changed_.exchange(false)) return;
  const Clock::time_point start = Clock::now();
  Outputs outputs(true, roles_);
  outputs.add(path_, "table of scores").write(csv_table(rows()));
  outputs.commit();
  next_write_ = Clock::now() + 20 * (Clock::now() - start);
}

}  // namespace lfrgen
