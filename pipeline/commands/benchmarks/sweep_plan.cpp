#include "pipeline/commands/benchmarks/sweep_plan.hpp"

#include <filesystem>
#include <set>

#include "pipeline/commands/benchmarks/benchmark_folder.hpp"
#include "pipeline/commands/benchmarks/sweep.hpp"
#include "pipeline/commands/steps/seed.hpp"
#include "pipeline/commands/steps/teamwork.hpp"
#include "pipeline/options/record.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

constexpr const char* kNoCommunity = "no-community";

}  // namespace

Count SweepPlan::continued(const auto& field) const {
  const auto [name, own] = arguments_.figure(field);
  const Figure::Value stored = value_of(begun_.value(), name);
  if (!std::holds_alternative<Count>(stored))
    refuse("{} has no {}. Pass --force to start anew", record_path(), name);
  if (arguments_.gives(field) && own != stored) {
    arguments_.reject(field,
                      fmt::format("is not the {} {} of the sweep in {}. Pass --force to replace "
                                  "it, or choose another --output",
                                  name, to_text(stored), folder_));
  }
  return std::get<Count>(stored);
}

SweepPlan::SweepPlan(const Job& job, std::string folder, const Resources& resources,
                     Session& session)
    : arguments_(job.arguments),
      folder_(std::move(folder)),
      begun_(stored_record()),
      revision_(choose_revision()),
      no_community_(choose_no_community()),
      reading_(session, resources) {
  const GivenInputs given = read_given_inputs({as_begun(arguments_)}, reading_);
  for (const SweepPoint& point : job.sweep)
    at_sweep_point(point.name, [&] { add_point(point, given); });
  if (std::none_of(points_.begin(), points_.end(),
                   [](const Point& each) { return each.benchmark.has_value(); }))
    at_sweep_point(points_[0].name, [&] { refuse("{}", points_[0].planned.error); });
  Sampling sampling = arguments_.get<Sampling>();
  seed_ = begun_ ? continued(arguments_.get<Sampling>().seed) : choose_seed(sampling, session);
  for (const Point& point : points_) {
    if (point.benchmark) require_one_job(point.benchmark->arguments, session.team());
  }
  fit(resources);
}

Count SweepPlan::seed_of(std::string_view instance) const {
  Seed derived(seed_);
  for (const char c : instance) derived = derived.split(static_cast<unsigned char>(c));
  return derived.bits() % kSeedRange;
}

std::optional<std::string> SweepPlan::changing_defaults() const {
  std::vector<std::string> changes;
  for (const Option* option : arguments_.options()) {
    if (!option->is(Option::kChosen) || arguments_.uses(option->name)) continue;
    std::set<Figure::Value> values;
    for (const Point& point : points_) {
      if (point.benchmark) values.insert(option->binding->value(point.benchmark->arguments));
    }
    if (values.size() > 1)
      changes.push_back(fmt::format("{} from {} to {}", arguments_.spelling()(option->name),
                                    to_text(*values.begin()), to_text(*values.rbegin())));
  }
  if (changes.empty()) return std::nullopt;
  return fmt::format(
      "default bounds change between the points of the sweep: {}. That changes the scores too. "
      "Give {} to keep {} fixed",
      listed(std::vector<std::string_view>(changes.begin(), changes.end()), "and"),
      changes.size() > 1 ? "these options" : "this option", changes.size() > 1 ? "them" : "it");
}

std::string SweepPlan::record() const {
  return to_json(Figures{{"program", "lfrgen"},
                         {"version", std::string(version())},
                         {"seed", seed_},
                         {"revision", Count{revision_.number}},
                         {kNoCommunity, no_community_}});
}

std::string SweepPlan::record_path() const { return fs::path(folder_) / kSweepRecordName; }

std::optional<Figures> SweepPlan::stored_record() const {
  std::error_code ignored;
  if (folder_.empty() || arguments_.get<Output>().force) return std::nullopt;
  if (fs::exists(record_path(), ignored)) return completed(read_manifest(record_path()).top);
  check_replaceable(fs::path(folder_) / kIndexName, false);
  return std::nullopt;
}

Revision SweepPlan::choose_revision() const {
  if (!begun_) return arguments_.get<Method>().revision;
  const Count number = continued(arguments_.get<Method>().revision);
  if (const auto revision = Revision::numbered(number)) return *revision;
  refuse("{} has the unknown revision {}. Upgrade lfrgen", record_path(), number);
}

// A record without the key is from a version in which every label was a community.
std::string SweepPlan::choose_no_community() const {
  const bool is_usual = !begun_ || text_of(*begun_, kNoCommunity) == kUsualLabels;
  return std::string(is_usual ? kUsualLabels : kNoLabel);
}

Arguments SweepPlan::as_begun(Arguments arguments) const {
  const std::string origin = record_path() + ": ";
  if (revision_.number != arguments.get<Method>().revision.number)
    arguments = with_option(arguments, "revision", std::to_string(revision_.number), origin);
  if (no_community_ != kUsualLabels && arguments.uses("communities") &&
      !arguments.uses(kNoCommunity))
    arguments = with_option(arguments, kNoCommunity, no_community_, origin);
  return arguments;
}

void SweepPlan::add_point(const SweepPoint& point, const GivenInputs& given) {
  Arguments arguments = as_begun(point.arguments);
  try {
    points_.push_back({point.name, benchmark_of(arguments, given, reading_)});
  } catch (const InputError& error) {
    if (!arguments.get<Generation>().keeps_going)
      refuse("{}{}", error.what(), point.name.empty() ? "" : ". --keep-going skips such points");
    arguments.get<Sampling>().seed = 0;
    points_.push_back({.name = point.name,
                       .planned = {.command = arguments.table().command,
                                   .options = recorded_options(arguments),
                                   .hashes = arguments.inputs().hashes,
                                   .error = error.what()}});
  }
}

// A refusal names a budget that does for all points.
void SweepPlan::fit(const Resources& resources) {
  const Count repeats = arguments_.get<Generation>().repeats;
  std::size_t needed = 0;
  for (Point& point : points_) {
    if (!point.benchmark) continue;
    point.benchmark->arguments.get<Sampling>().seed = seed_;
    try {
      Resources own = resources;
      point.planned = plan_in_folder(*point.benchmark, own);
    } catch (const SmallBudget& small) {
      needed = std::max(needed, small.needed);
      continue;
    }
    const Expected& one = point.planned.expected.value();
    expected_ = {expected_.edges + repeats * one.edges,
                 std::max(expected_.least_memory_bytes, one.least_memory_bytes),
                 std::max(expected_.memory_bytes, one.memory_bytes),
                 std::max(expected_.scratch_bytes, one.scratch_bytes),
                 expected_.output_bytes + repeats * one.output_bytes};
  }
  if (needed > 0) throw SmallBudget(resources.memory, needed);
}

}  // namespace lfrgen
