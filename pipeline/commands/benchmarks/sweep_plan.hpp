#pragma once

#include "pipeline/commands/benchmarks/benchmark.hpp"
#include "pipeline/commands/command.hpp"

namespace lfrgen {

inline constexpr const char* kSweepRecordName = "sweep.json";
inline constexpr const char* kIndexName = "index.csv";

/// The benchmarks that a sweep asks for, under the seed and the revision with which its folder was
/// begun. Each is checked against the budget, and none is made.
class SweepPlan {
 public:
  struct Point {
    std::string name;
    /// Nothing if it is refused, and the sweep is to keep going.
    std::optional<Benchmark> benchmark{};
    /// The manifest before the work, with the sweep's seed, and with the error if it is refused.
    Manifest planned{};
  };

  /// `folder` may be empty in a dry run. The inputs are read once, and all points share them.
  SweepPlan(const Job& job, std::string folder, const Resources& resources, Session& session);

  const std::vector<Point>& points() const { return points_; }
  /// Of all instances.
  const Expected& expected() const { return expected_; }
  Count seed() const { return seed_; }
  Revision revision() const { return revision_; }
  /// From the instance's name, so that a sweep can be extended without changing what it has.
  Count seed_of(std::string_view instance) const;
  /// A warning if the defaults of some bounds differ between the points, which then differ in more
  /// than what is swept.
  std::optional<std::string> changing_defaults() const;
  /// The content of sweep.json.
  std::string record() const;

 private:
  std::string record_path() const;
  std::optional<Figures> stored_record() const;
  /// The option's value in sweep.json. One that is given must be the same.
  Count continued(const auto& field) const;
  Revision choose_revision() const;
  std::string choose_no_community() const;
  /// With the revision and the --no-community of sweep.json.
  Arguments as_begun(Arguments arguments) const;
  void add_point(const SweepPoint& point, const GivenInputs& given);
  void fit(const Resources& resources);

  const Arguments& arguments_;
  std::string folder_;
  /// The record of the sweep that this one continues, if it does.
  std::optional<Figures> begun_;
  Revision revision_;
  /// The default of --no-community in this folder.
  std::string no_community_;
  /// It holds the scratch space of the inputs.
  Run reading_;
  Count seed_ = 0;
  std::vector<Point> points_;
  Expected expected_;
};

}  // namespace lfrgen
