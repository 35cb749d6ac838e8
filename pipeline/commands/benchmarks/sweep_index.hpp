#pragma once

#include <map>
#include <mutex>

#include "core/support/figures.hpp"
#include "core/support/team.hpp"

namespace lfrgen {

enum class InstanceStatus { kComplete, kFailed, kMissing };

/// The table index.csv, with a row for each instance. Rows may differ in their columns, and the
/// table has those of all. Thread-safe.
class SweepIndex {
 public:
  struct Row {
    std::string folder;
    /// The cells between the folder and the status.
    Figures figures;
    InstanceStatus status = InstanceStatus::kMissing;
    std::string error{};
  };

  /// Rows stay in the order in which their folders first came.
  void set(Row row);
  /// Collective. Every process gets the rows that the others have for their `own` folders.
  void share(const std::vector<std::string>& own, Team& team);
  /// Of these folders, the rows of those that failed.
  std::vector<Row> failed(const std::vector<std::string>& folders) const;
  std::string text() const;

 private:
  mutable std::mutex mutex_;
  std::vector<Row> rows_;
  std::map<std::string, std::size_t> places_;
};

}  // namespace lfrgen
