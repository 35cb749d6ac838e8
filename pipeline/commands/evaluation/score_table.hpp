#pragma once

#include <chrono>
#include <map>
#include <mutex>

#include "core/formats/files/file_roles.hpp"
#include "pipeline/run/manifest.hpp"

namespace lfrgen {

/// The values of the column `status`.
inline constexpr const char* kComplete = "complete";
inline constexpr const char* kFailed = "failed";
inline constexpr const char* kTimeout = "timeout";
/// The program succeeded, but its output could not be scored.
inline constexpr const char* kUnscored = "unscored";
/// The instance has been generated anew since.
inline constexpr const char* kOutdated = "outdated";

/// The file scores.csv, with a row for each method on each instance. It is all that an evaluation
/// needs to go on after it was stopped. Thread-safe.
class ScoreTable {
 public:
  /// Reads the file if it is there. One that is no such table is refused, or with `force` replaced.
  /// Rows follow the order of these `folders`.
  ScoreTable(std::string path, bool force, const std::vector<std::string>& folders,
             FileRoles& roles);

  /// Methods follow the order of these calls, after those of the file.
  void expect(const std::string& method);
  /// Empty if there is none.
  Figures row(const std::string& folder, const std::string& method) const;
  /// The columns `folder` and `method` say which row it is.
  void set(Figures row);
  void erase(const std::string& folder, const std::string& method);
  std::vector<Figures> rows() const;

  /// Replaces the file, if any row has changed.
  void write();
  /// The same, but in at most a twentieth of the time.
  void write_if_due();

 private:
  using Clock = std::chrono::steady_clock;
  using Ranks = std::map<std::string, std::size_t>;

  void read(bool force);
  static std::size_t rank_in(Ranks& ranks, const std::string& name);
  void write_alone();

  std::string path_;
  FileRoles& roles_;
  mutable std::mutex mutex_;
  Ranks folders_;
  Ranks methods_;
  std::map<std::pair<std::size_t, std::size_t>, Figures> rows_;
  std::atomic<bool> has_changed_ = false;
  std::mutex writing_;
  Clock::time_point next_write_;
};

}  // namespace lfrgen
