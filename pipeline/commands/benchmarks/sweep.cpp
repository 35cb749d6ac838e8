#include <filesystem>

#include "core/formats/reading/node_tables/values.hpp"
#include "core/support/dealer.hpp"
#include "core/support/parallel.hpp"
#include "pipeline/commands/benchmarks/benchmark_folder.hpp"
#include "pipeline/commands/jobs.hpp"
#include "pipeline/commands/steps/seed.hpp"
#include "pipeline/commands/steps/teamwork.hpp"
#include "pipeline/options/record.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

struct Instance {
  /// That of its point, without a seed.
  const Benchmark* point;
  Count repeat;
  std::string name;
  Count seed;
  /// Its row of the index, once it is complete.
  Figures row{};

  Benchmark benchmark() const {
    Benchmark seeded = *point;
    seeded.request.seed = seed;
    return seeded;
  }

  void complete(const Figures& options, const Figures& realised) {
    row = {{"folder", name}, {"repeat", repeat}, {"seed", seed}};
    for (const Figure& column : index_columns(options)) row.push_back(column);
    for (const auto& [key, value] : realised) row.push_back({"realised_" + key, value});
  }
};

/// They share the inputs, which `reading` reads once.
std::vector<Benchmark> benchmarks_of(const Request& request, Revision revision, Run& reading) {
  const GivenInputs given = GivenInputs::read(request, reading);
  std::vector<Benchmark> benchmarks;
  for (SweepPoint point : *request.sweep) {
    at_sweep_point(point.name, [&] {
      point.request.adopt(revision);
      benchmarks.push_back(benchmark_of(std::move(point.request), given, reading));
    });
  }
  return benchmarks;
}

/// From the instance's name, so that a sweep can be extended without changing what it has.
Count derive_seed(Count seed, std::string_view name) {
  Seed derived(seed);
  for (const char c : name) derived = derived.split(static_cast<unsigned char>(c));
  return derived.bits() % kSeedRange;
}

/// Nothing if it has no row, as in a process that has not made it.
std::string index_lines(const Instance& instance, bool with_header) {
  std::string text;
  if (instance.row.empty()) return text;
  if (with_header) {
    for (const Figure& column : instance.row) (text += column.name) += ',';
    text.back() = '\n';
  }
  for (const Figure& cell : instance.row) {
    append_field(text, to_text(cell.value));
    text += ',';
  }
  text.back() = '\n';
  return text;
}

/// Collective, and for the first process.
std::string index_text(const std::vector<Instance>& instances, Team& team) {
  std::string text;
  for (const Instance& instance : instances) {
    const Buffer<char> lines =
        team.gather_bytes(index_lines(instance, &instance == &instances.front()), 0);
    text.append(lines.begin(), lines.end());
  }
  return text;
}

/// Each process makes its instances alone.
Resources resources_for(const Request& request, Team& team) {
  Resources resources = Resources::of(request.allowance, request.output, team);
  resources.team = &Team::alone();
  return resources;
}

class Sweep {
 public:
  Sweep(const Request& request, Session& session)
      : request_(request),
        session_(session),
        folder_(request.dry_run
                    ? request.output.value_or("")
                    : request.required(request.output, "name a folder for the sweep").value()),
        resources_(resources_for(request, session.team())),
        begun_(stored_record()),
        revision_(choose_revision()),
        reading_(session, resources_),
        points_(benchmarks_of(request, revision_, reading_)),
        seed_(choose_seed()) {
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const std::string& point = (*request.sweep)[i].name;
      for (Count repeat = 1; repeat <= request.repeats; ++repeat) {
        const std::string name =
            fmt::format("{}{}repeat-{}", point, point.empty() ? "" : "_", repeat);
        instances_.push_back({&points_[i], repeat, name, derive_seed(seed_, name)});
      }
    }
  }

  Manifest run() {
    for (const Benchmark& point : points_)
      require_one_job(point.request, point.given.hashes, session_.team());
    const Expected expected = plan();
    Manifest summary{
        .command = spec_of(kGenerate).name, .options = shared_options(), .expected = expected};
    for (const Instance& instance : instances_) summary.instances.push_back(instance.name);
    if (request_.dry_run) return summary;

    find_missing();
    const bool packed = FileType::of("", request_.format).compression != Compression::kNone;
    resources_.check_space(
        0, folder_, packed ? 0 : expected.output_bytes / instances_.size() * missing_.size());
    replace("sweep.json", to_json(Figures{{"program", "lfrgen"},
                                          {"version", std::string(version())},
                                          {"seed", seed_},
                                          {"revision", Count{revision_.number}}}));
    summary.made = missing_.size();
    keep_own();
    make_missing(std::clamp<Count>(resources_.memory / (2 * expected.least_memory_bytes), 1,
                                   resources_.threads));
    replace("index.csv", index_text(instances_, session_.team()));
    return summary;
  }

 private:
  std::string path(const std::string& name) const { return fs::path(folder_) / name; }

  void replace(const std::string& name, const std::string& text) const {
    if (!session_.team().is_first()) return;
    Outputs outputs(true, request_.files());
    outputs.add(path(name), "record of the sweep").write(text);
    outputs.commit();
  }

  Figures shared_options() const {
    Request own = granted(request_, resources_);
    own.seed = seed_;
    own.method.revision = revision_;
    return {own.figure(own.seed),
            own.figure(own.method.revision),
            own.figure(own.repeats),
            own.figure(own.allowance.threads),
            own.figure(own.allowance.memory),
            own.figure(own.allowance.scratch)};
  }

  /// The record of the sweep that this run continues, if it does.
  std::optional<Figures> stored_record() const {
    std::error_code ignored;
    if (folder_.empty() || request_.force) return std::nullopt;
    if (fs::exists(path("sweep.json"), ignored))
      return completed(read_manifest(path("sweep.json")).top);
    check_replaceable(path("index.csv"), false);
    return std::nullopt;
  }

  /// The value of an option with which the sweep was begun. One that is given must be the same.
  Count continued(const auto& field) const {
    const auto [name, own] = request_.figure(field);
    const Figure::Value stored = value_of(begun_.value(), name);
    if (!std::holds_alternative<Count>(stored))
      refuse("{} has no {}. Pass --force to start anew", path("sweep.json"), name);
    if (request_.gives(field) && own != stored) {
      request_.reject(field,
                      fmt::format("is not the {} {} of the sweep in {}. Pass --force to replace "
                                  "it, or choose another --output",
                                  name, to_text(stored), folder_));
    }
    return std::get<Count>(stored);
  }

  Revision choose_revision() const {
    if (!begun_) return request_.method.revision;
    const Count number = continued(request_.method.revision);
    if (number < Revision::kFirst || number > Revision::kNewest)
      refuse("{} has the unknown revision {}. Upgrade lfrgen", path("sweep.json"), number);
    return {static_cast<unsigned>(number)};
  }

  Count choose_seed() const {
    return begun_ ? continued(request_.seed) : seed_of(request_, session_);
  }

  /// Checks every point against the budget, and adds up what the sweep will take.
  Expected plan() const {
    Expected total;
    for (const Benchmark& point : points_) {
      Resources resources = resources_;
      const Expected one = plan_in_folder(point, resources).expected.value();
      total = {total.edges + request_.repeats * one.edges,
               std::max(total.least_memory_bytes, one.least_memory_bytes),
               std::max(total.memory_bytes, one.memory_bytes),
               std::max(total.scratch_bytes, one.scratch_bytes),
               total.output_bytes + request_.repeats * one.output_bytes};
    }
    return total;
  }

  void find_missing() {
    Team& team = session_.team();
    Buffer<Word> indices;
    for (std::size_t i = 0; team.is_first() && i < instances_.size(); ++i) {
      if (request_.force || !is_complete(instances_[i])) indices.push_back(i);
    }
    for (const Word index : team.gather(std::move(indices))) missing_.push_back(&instances_[index]);
    if (const std::string& defaults = points_.front().defaults; !defaults.empty())
      session_.note(
          fmt::format("using{} in the first instance; index.csv has those of all", defaults));
    session_.note(
        fmt::format("{} of {} instances are to be made", missing_.size(), instances_.size()));
  }

  /// Deals the missing instances, the largest first, and forgets those of the other processes.
  void keep_own() {
    Team& team = session_.team();
    if (team.is_alone()) return;
    team.wait();  // No instance is there before the sweep's record.
    const auto edges = [](const Instance* instance) {
      return instance->point->model->outline().edges;
    };
    std::stable_sort(missing_.begin(), missing_.end(),
                     [&](const Instance* a, const Instance* b) { return edges(a) > edges(b); });
    Dealer dealer(team);
    for (Instance* instance : std::exchange(missing_, {})) {
      if (dealer.takes(edges(instance))) missing_.push_back(instance);
    }
    team.work_apart();
  }

  bool is_complete(Instance& instance) const {
    std::error_code ignored;
    const fs::path folder = path(instance.name);
    if (!fs::exists(folder / kManifestName, ignored)) return false;
    const StoredManifest stored = read_manifest(folder / kManifestName);
    if (!stored.options || !stored.realised || !stored.files)
      refuse("{} has a manifest that is not ours. Pass --force to replace it", folder.string());
    const auto differs = [&](std::string_view option) {
      refuse(
          "{} was made with another --{}. Pass --force to replace it, or choose another --output",
          folder.string(), option);
    };
    Resources resources = resources_;
    if (const auto option =
            differing_option(plan_in_folder(instance.benchmark(), resources), stored))
      differs(*option);
    for (const std::string& name : *stored.files) {
      if (!fs::exists(folder / name, ignored)) return false;
    }
    for (const GivenList& list : given_lists(instance.point->request)) {
      if (read_values(folder / list.copy, "value") != list.values->values) differs(list.option);
    }
    instance.complete(*stored.options, *stored.realised);
    return true;
  }

  void make(Instance& instance, const Resources& resources, bool shown) {
    Run run(session_, resources, shown);
    // Files without a manifest are from a run that was interrupted while it named them.
    const Manifest manifest = make_in_folder(instance.benchmark(), path(instance.name), true, run);
    instance.complete(manifest.options, manifest.realised);
    const Team& team = session_.team();
    session_.note(fmt::format("made {} ({} of {}{})", instance.name, ++made_, missing_.size(),
                              team.is_alone() ? "" : fmt::format(" in process {}", team.own())));
  }

  void make_missing(std::size_t side_by_side) {
    const auto large =
        std::stable_partition(missing_.begin(), missing_.end(), [](const Instance* instance) {
          return instance->point->model->outline().edges <= kMostEdgesSideBySide;
        });
    const auto small = static_cast<std::size_t>(large - missing_.begin());
    const std::size_t lanes = std::clamp<std::size_t>(small, 1, side_by_side);
    const Resources each{resources_.threads / lanes, resources_.memory / lanes, resources_.scratch};
    std::atomic<std::size_t> next{0};
    with_threads(lanes, [&] {
      parallel_for(lanes, [&](std::size_t) {
        session_.guarded([&] {
          for (std::size_t i = next++; i < small; i = next++) make(*missing_[i], each, false);
        });
      });
    });
    for (auto instance = large; instance != missing_.end(); ++instance)
      make(**instance, resources_, true);
  }

  const Request& request_;
  Session& session_;
  std::string folder_;
  Resources resources_;
  std::optional<Figures> begun_;
  Revision revision_;
  Run reading_;
  std::vector<Benchmark> points_;
  Count seed_;
  std::vector<Instance> instances_;
  std::vector<Instance*> missing_;
  std::atomic<std::size_t> made_{0};
};

}  // namespace

Manifest sweep_job(const Request& request, Session& session) {
  return Sweep(request, session).run();
}

}  // namespace lfrgen
