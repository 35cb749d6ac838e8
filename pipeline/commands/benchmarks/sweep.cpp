#include "pipeline/commands/benchmarks/sweep.hpp"

#include <filesystem>
#include <set>

#include "core/support/dealer.hpp"
#include "core/support/parallel.hpp"
#include "model/options/method.hpp"
#include "pipeline/commands/benchmarks/benchmark_folder.hpp"
#include "pipeline/commands/benchmarks/model_choice.hpp"
#include "pipeline/commands/benchmarks/sweep_instances.hpp"
#include "pipeline/commands/steps/lock.hpp"
#include "pipeline/options/record.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

Count edges_of(const Instance* instance) {
  const std::optional<Benchmark>& benchmark = instance->point->benchmark;
  return benchmark ? benchmark->model->outline().edges : 0;
}

std::vector<std::string> names_of(std::span<Instance* const> instances) {
  std::vector<std::string> names;
  for (const Instance* instance : instances) names.push_back(instance->name);
  return names;
}

class Sweep {
 public:
  Sweep(const Job& job, std::string folder, Session& session)
      : arguments_(job.arguments),
        generation_(arguments_.get<Generation>()),
        session_(session),
        team_(session.team()),
        folder_(std::move(folder)),
        resources_(resources_of(arguments_, team_).alone()),
        plan_(job, folder_, resources_, session) {
    for (const SweepPlan::Point& point : plan_.points()) {
      for (Count repeat = 1; repeat <= generation_.repeats; ++repeat)
        instances_.push_back({&point, repeat, instance_name(point.name, repeat)});
    }
    if (const auto text = plan_.changing_defaults(); text && team_.is_first()) session.warn(*text);
  }

  Manifest dry_run() const {
    for (const SweepPlan::Point& point : plan_.points()) {
      if (!point.benchmark) warn_of_failure(point.name, point.planned.error);
    }
    Manifest planned = summary();
    for (const Instance& instance : instances_) {
      if (instance.point->benchmark) planned.plan.push_back(settings_of(instance));
    }
    return planned;
  }

  Manifest run() {
    find_missing();
    const Expected& expected = plan_.expected();
    const bool packed =
        FileType::of("", arguments_.get<Output>().format).compression != Compression::kNone;
    resources_.check_space(
        0, folder_, packed ? 0 : expected.output_bytes / instances_.size() * missing_.size());
    write_index(true);
    const std::vector<std::string> names = names_of(missing_);
    keep_own();
    try {
      make_missing(std::clamp<Count>(resources_.memory / (2 * expected.least_memory_bytes), 1,
                                     resources_.threads));
    } catch (...) {
      unless_it_fails([&] { write_index(false); });
      throw;
    }
    index_.share(names_of(missing_), team_);
    write_index(false);
    report_failures(index_.failed(names));
    Manifest made = summary();
    made.made = names.size();
    return made;
  }

 private:
  std::string path(const std::string& name) const { return fs::path(folder_) / name; }

  /// For a record of an error, which a full disk must not turn into another error.
  static void unless_it_fails(FunctionRef<void()> write) {
    try {
      write();
    } catch (const std::exception&) {
      return;
    }
  }

  Manifest summary() const {
    Arguments own = granted(arguments_, resources_);
    const auto& allowance = own.get<Allowance>();
    Manifest manifest{
        .command = arguments_.table().command,
        .options = {own.figure(own.get<Sampling>().seed = plan_.seed()),
                    own.figure(own.get<Method>().revision = plan_.revision()),
                    own.figure(own.get<Generation>().repeats), own.figure(allowance.threads),
                    own.figure(allowance.memory), own.figure(allowance.scratch)},
        .expected = plan_.expected()};
    for (const Instance& instance : instances_) manifest.instances.push_back(instance.name);
    return manifest;
  }

  /// Its folder, its repeat, and the options that make it alone. Lists in memory are left out.
  Figures settings_of(const Instance& instance) const {
    Figures figures{{"folder", instance.name},
                    {"repeat", instance.repeat},
                    {"seed", plan_.seed_of(instance.name)}};
    const Arguments& own = instance.point->benchmark.value().arguments;
    for (const auto& [name, setting] : own.settings().by_name) {
      const Option& option = *own.table().find(name);
      const bool is_of_sweep = name == "seed" || name == "output" || name == "config" ||
                               (option.is(Option::kUnrecorded) && option.heading != "Input");
      if (is_of_sweep || setting.text.empty()) continue;
      figures.push_back({std::string(name), option.is(Option::kRepeats)
                                                ? Figure::Value(setting.all_texts)
                                                : Figure::Value(setting.text)});
    }
    return figures;
  }

  /// The cells of a row of the index.
  Figures figures_of(Count repeat, const Figures& options, const Figures& realised = {}) const {
    Figures figures{{"repeat", repeat}, {"seed", value_of(options, "seed")}};
    for (Figure& column : index_columns(options, family_)) figures.push_back(std::move(column));
    for (const auto& [key, value] : realised) figures.push_back({"realised_" + key, value});
    return figures;
  }

  void list(const StoredInstance& stored) {
    const bool is_complete = stored.status == InstanceStatus::kComplete;
    index_.set({stored.name,
                figures_of(stored.repeat, stored.record.options.value_or(Figures()),
                           is_complete ? stored.record.realised.value() : Figures()),
                stored.status, text_of(stored.record.top, "error")});
  }

  /// The rows of earlier sweeps come first. Returns the numbers of the instances to be made.
  Buffer<Word> list_folder() {
    const std::vector<StoredInstance> stored = stored_instances(folder_);
    if (!arguments_.get<Output>().force)
      match_stored(instances_, stored, plan_, folder_, arguments_.table());
    if (const auto text = find_lookalike(instances_, stored, plan_, folder_, arguments_.table()))
      session_.warn(*text);
    std::set<std::string_view> own;
    for (const Instance& instance : instances_) own.insert(instance.name);
    for (const StoredInstance& each : stored) {
      if (!own.contains(each.name)) list(each);
    }
    Buffer<Word> missing;
    for (std::size_t i = 0; i < instances_.size(); ++i) {
      Instance& instance = instances_[i];
      instance.is_complete() ? list(*instance.stored) : list_as_missing(instance);
      if (!instance.is_complete()) missing.push_back(i);
      instance.stored = nullptr;
    }
    return missing;
  }

  void list_as_missing(const Instance& instance) {
    index_.set(
        {instance.name, figures_of(instance.repeat, planned_manifest(instance, plan_).options)});
  }

  /// The first process looks into the folder, and tells the others.
  void find_missing() {
    for (const Word number : team_.gather(team_.is_first() ? list_folder() : Buffer<Word>()))
      missing_.push_back(&instances_[number]);
    if (!team_.is_alone()) share_names();
    if (const auto& first = plan_.points().front().benchmark; first && !first->defaults.empty())
      session_.note(fmt::format("using{} in the first instance; index.csv has those of all",
                                first->defaults));
    session_.note(
        fmt::format("{} of {} instances are to be made", missing_.size(), instances_.size()));
  }

  void share_names() {
    std::string lines;
    for (const Instance& instance : instances_) (lines += instance.name) += '\n';
    const Buffer<char> names = team_.gather_bytes(team_.is_first() ? lines : "");
    std::string_view rest(names.data(), names.size());
    for (Instance& instance : instances_) instance.name = take_line(rest);
  }

  /// The earlier index goes before a new record appears, so it never speaks of another seed.
  void write_index(bool with_record) {
    if (!team_.is_first()) return;
    const Clock::time_point start = Clock::now();
    FileRoles& roles = arguments_.files();
    Outputs outputs(true, roles);
    if (with_record)
      outputs.add(path(kSweepRecordName), "record of the sweep").write(plan_.record());
    outputs.add(path(kIndexName), "index of the sweep").write(index_.text());
    outputs.commit();
    next_index_ = Clock::now() +
                  std::max<Clock::duration>(std::chrono::seconds(1), 100 * (Clock::now() - start));
  }

  /// At most once a second, and in at most a hundredth of the time.
  void refresh_index() {
    const std::unique_lock lock(refreshing_, std::try_to_lock);
    if (lock && Clock::now() >= next_index_) write_index(false);
  }

  /// Deals the missing instances, the largest first, and forgets those of the other processes.
  void keep_own() {
    if (team_.is_alone()) return;
    team_.wait();  // No instance is there before the sweep's record.
    std::stable_sort(missing_.begin(), missing_.end(), [](const Instance* a, const Instance* b) {
      return edges_of(a) > edges_of(b);
    });
    Dealer dealer(team_);
    for (Instance* instance : std::exchange(missing_, {})) {
      if (dealer.takes(edges_of(instance))) missing_.push_back(instance);
    }
    check_scratch_of_all();
    team_.work_apart();
  }

  /// An instance checks only its own needs, but all processes make their largest at about one time.
  void check_scratch_of_all() const {
    Resources resources = resources_;
    resources.team = &team_;
    const auto largest = missing_.empty() ? std::nullopt : missing_[0]->point->planned.expected;
    resources.check_space(largest.value_or(Expected()).scratch_bytes, folder_, 0);
  }

  void make(const Instance& instance, const Resources& resources, bool shown) {
    if (!instance.point->benchmark) refuse("{}", instance.point->planned.error);
    Benchmark benchmark = *instance.point->benchmark;
    benchmark.arguments.get<Sampling>().seed = plan_.seed_of(instance.name);
    Run run(session_, resources, shown);
    // Files without a manifest are from a run that was interrupted while it named them.
    const Manifest manifest = make_in_folder(std::move(benchmark), path(instance.name), true, run);
    std::error_code ignored;
    fs::remove(fs::path(path(instance.name)) / kFailureName, ignored);
    index_.set({instance.name, figures_of(instance.repeat, manifest.options, manifest.realised),
                InstanceStatus::kComplete});
    session_.note(fmt::format("made {} ({} of {}{})", instance.name, ++made_, missing_.size(),
                              team_.is_alone() ? "" : fmt::format(" in process {}", team_.own())));
  }

  void warn_of_failure(const std::string& name, std::string_view error) const {
    session_.warn(fmt::format("{} cannot be made: {}", name, error));
  }

  /// Returns whether the sweep goes on.
  bool record_failure(const Instance& instance, const std::exception& error) {
    Manifest failure = planned_manifest(instance, plan_);
    failure.error = error.what();
    index_.set({instance.name, figures_of(instance.repeat, failure.options),
                InstanceStatus::kFailed, failure.error});
    unless_it_fails([&] {
      Outputs outputs(true, arguments_.files());
      outputs.add(fs::path(path(instance.name)) / kFailureName, "failure").write(to_json(failure));
      outputs.commit();
    });
    if (!generation_.keeps_going || session_.stop_flag()) return false;
    warn_of_failure(instance.name, failure.error);
    return true;
  }

  void try_to_make(const Instance& instance, const Resources& resources, bool shown) {
    constexpr std::string_view kStop =
        "in the sweep at {}: {}. --keep-going makes the other instances";
    try {
      make(instance, resources, shown);
    } catch (const Cancelled&) {
      throw;
    } catch (const InputError& error) {
      if (!record_failure(instance, error)) refuse(kStop, instance.name, error.what());
    } catch (const RunError& error) {
      ++run_errors_;
      if (!record_failure(instance, error)) fail(kStop, instance.name, error.what());
    }
    refresh_index();
  }

  void make_missing(std::size_t side_by_side) {
    const auto large = std::stable_partition(
        missing_.begin(), missing_.end(),
        [](const Instance* instance) { return edges_of(instance) <= kMostEdgesSideBySide; });
    const auto small = static_cast<std::size_t>(large - missing_.begin());
    const std::size_t lanes = std::clamp<std::size_t>(small, 1, side_by_side);
    const Resources each{resources_.threads / lanes, resources_.memory / lanes, resources_.scratch};
    std::atomic<std::size_t> next{0};
    with_threads(lanes, [&] {
      parallel_for(lanes, [&](std::size_t) {
        session_.guarded([&] {
          for (std::size_t i = next++; i < small; i = next++)
            try_to_make(*missing_[i], each, false);
        });
      });
    });
    for (auto instance = large; instance != missing_.end(); ++instance) {
      if (instance != missing_.begin()) write_index(false);
      try_to_make(**instance, resources_, true);
    }
  }

  /// Collective.
  void report_failures(const std::vector<SweepIndex::Row>& failed) const {
    const bool has_run_errors = team_.sum(run_errors_) > 0;
    if (failed.empty() || !team_.is_first()) return;
    const std::string text = fmt::format(
        "{} of {} instances could not be made, and {} has the error of each. The first is {}: {}",
        failed.size(), instances_.size(), path(kIndexName), failed[0].folder, failed[0].error);
    has_run_errors ? fail("{}", text) : refuse("{}", text);
  }

  const Arguments& arguments_;
  const Generation& generation_;
  Session& session_;
  Team& team_;
  std::string folder_;
  /// Each process makes its instances alone.
  Resources resources_;
  SweepPlan plan_;
  std::vector<const Option*> family_ = options_of_family(arguments_);
  std::vector<Instance> instances_;
  std::vector<Instance*> missing_;
  SweepIndex index_;
  std::mutex refreshing_;
  Clock::time_point next_index_;
  std::atomic<Count> made_{0};
  std::atomic<Count> run_errors_{0};
};

}  // namespace

Manifest make_sweep(const Job& job, Session& session) {
  const std::optional<std::string>& path = job.arguments.get<Output>().path;
  if (job.arguments.get<Generation>().dry_run)
    return Sweep(job, path.value_or(""), session).dry_run();
  const std::string folder = job.arguments.required(path, "name a folder for the sweep").value();
  std::optional<FolderLock> lock;
  if (session.team().is_first()) lock_folder(folder, "sweep", session, lock);
  session.team().wait();
  return Sweep(job, folder, session).run();
}

}  // namespace lfrgen
