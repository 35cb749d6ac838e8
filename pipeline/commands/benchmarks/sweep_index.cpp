#include "pipeline/commands/benchmarks/sweep_index.hpp"

#include <array>

#include "pipeline/commands/steps/tables.hpp"

namespace lfrgen {
namespace {

constexpr std::array<std::string_view, 3> kStatusNames{"complete", "failed", "missing"};

/// Between processes, a row is a list of texts that each end in a zero.
void pack(const SweepIndex::Row& row, std::string& bytes) {
  const auto add = [&](std::string_view text) {
    (bytes += text.substr(0, text.find('\0'))) += '\0';
  };
  add(row.folder);
  add(std::to_string(static_cast<int>(row.status)));
  add(row.error);
  for (const auto& [name, value] : row.figures) {
    add(name);
    add(to_text(value));
  }
  add("");
}

SweepIndex::Row unpack(std::string_view& bytes) {
  const auto next = [&] {
    std::string text(bytes.substr(0, bytes.find('\0')));
    bytes.remove_prefix(text.size() + 1);
    return text;
  };
  SweepIndex::Row row{next(), {}, static_cast<InstanceStatus>(std::stoi(next())), next()};
  for (std::string name = next(); !name.empty(); name = next())
    row.figures.push_back({name, next()});
  return row;
}

}  // namespace

void SweepIndex::set(Row row) {
  const std::scoped_lock lock(mutex_);
  const auto [place, is_new] = places_.try_emplace(row.folder, rows_.size());
  (is_new ? rows_.emplace_back() : rows_[place->second]) = std::move(row);
}

void SweepIndex::share(const std::vector<std::string>& own, Team& team) {
  if (team.is_alone()) return;
  std::string bytes;
  for (const std::string& folder : own) pack(rows_[places_.at(folder)], bytes);
  const Buffer<char> all = team.gather_bytes(bytes);
  for (std::string_view rest(all.data(), all.size()); !rest.empty();) set(unpack(rest));
}

std::vector<SweepIndex::Row> SweepIndex::failed(const std::vector<std::string>& folders) const {
  const std::scoped_lock lock(mutex_);
  std::vector<Row> rows;
  for (const std::string& folder : folders) {
    if (const Row& row = rows_[places_.at(folder)]; row.status == InstanceStatus::kFailed)
      rows.push_back(row);
  }
  return rows;
}

std::string SweepIndex::text() const {
  const std::scoped_lock lock(mutex_);
  std::vector<Figures> rows;
  for (const Row& row : rows_) {
    Figures& cells = rows.emplace_back(1, Figure{"folder", row.folder});
    cells.insert(cells.end(), row.figures.begin(), row.figures.end());
    cells.push_back({"status", std::string(kStatusNames[static_cast<std::size_t>(row.status)])});
    cells.push_back({"error", row.error});
  }
  return csv_table(rows);
}

}  // namespace lfrgen
