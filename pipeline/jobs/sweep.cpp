#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "core/formats/reading/lists.hpp"
#include "core/support/parallel.hpp"
#include "pipeline/jobs/benchmark.hpp"
#include "pipeline/jobs/jobs.hpp"
#include "pipeline/options/axes.hpp"
#include "pipeline/options/request.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

/// Up to this size an instance gains more from a thread of its own than from all threads in turn.
constexpr Count kSmallEdges = 2'000'000;

/// One combination of the swept values.
struct Point {
  Settings settings;
  std::string name;
  std::optional<Benchmark> benchmark;
};

struct Instance {
  const Point* point;
  Count repeat;
  std::string name;
  Count seed;
  /// Its row of the index, once it is complete.
  Json row;
};

std::vector<Point> points_of(const Settings& settings, Count repeats) {
  std::vector<Point> points{{settings, "", std::nullopt}};
  for (const Axis& axis : axes_of(settings)) {
    if (points.size() * axis.values.size() * repeats > kMostInstances) {
      settings.reject(axis.name,
                      fmt::format("makes a sweep of more than {} instances", kMostInstances));
    }
    std::vector<Point> longer;
    for (const Point& point : points) {
      for (const std::string& value : axis.values) {
        Point& next = longer.emplace_back(point);
        next.settings.set(axis.name, value);
        next.name += fmt::format("{}-{}_", axis.name, value);
      }
    }
    points = std::move(longer);
  }
  for (Point& point : points) {
    try {
      point.benchmark.emplace(point.settings);
    } catch (const InputError& error) {
      if (point.name.empty()) throw;
      refuse("in the sweep at {}: {}", point.name.substr(0, point.name.size() - 1), error.what());
    }
  }
  return points;
}

/// From the instance's name, so that a sweep can be extended without changing what it has.
Count derive_seed(Count seed, std::string_view name) {
  Seed derived(seed);
  for (const char c : name) derived = derived.split(static_cast<unsigned char>(c));
  return derived.bits() % kSeedRange;
}

Json row_of(const Instance& instance, const Json& manifest) {
  Json row{{"folder", instance.name}, {"repeat", instance.repeat}, {"seed", instance.seed}};
  for (const OptionSpec& option : option_table()) {
    if (!option.sweeps) continue;
    std::string key(option.name);
    const Json value = manifest.at("options").value(key, Json());
    std::replace(key.begin(), key.end(), '-', '_');
    row[key] = value;
  }
  for (const auto& [key, value] : manifest.at("realised").items()) row["realised_" + key] = value;
  return row;
}

std::string index_text(const std::vector<Instance>& instances) {
  std::string text;
  for (const auto& [key, value] : instances.front().row.items()) (text += key) += ',';
  text.back() = '\n';
  for (const Instance& instance : instances) {
    for (const Json& value : instance.row) {
      if (value.is_number()) text += value.dump();
      if (value.is_string()) append_field(text, value.get<std::string>());
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

class Sweep {
 public:
  Sweep(const Settings& settings, Session& session)
      : session_(session),
        dry_(settings.flag("dry-run")),
        force_(settings.flag("force")),
        repeats_(settings.count("repeats", 1, kMostInstances).value_or(1)),
        points_(points_of(settings, repeats_)),
        folder_(dry_ ? settings.text("output").value_or("")
                     : settings.required("output", "name a folder for the sweep")),
        resources_(Resources::of(settings)),
        seed_(choose_seed(settings)) {
    for (const Point& point : points_) {
      for (Count repeat = 1; repeat <= repeats_; ++repeat) {
        const std::string name = fmt::format("{}repeat-{}", point.name, repeat);
        instances_.push_back({&point, repeat, name, derive_seed(seed_, name), {}});
      }
    }
  }

  Json run() {
    Json summary = new_manifest(kGenerate);
    summary["options"] = {{"seed", seed_}, {"repeats", repeats_}};
    describe(resources_, summary["options"]);
    summary["expected"] = plan();
    for (const Instance& instance : instances_) summary["instances"].push_back(instance.name);
    if (dry_) return summary;

    if (!force_)
      std::erase_if(missing_, [&](Instance* instance) { return is_complete(*instance); });
    const std::string& defaults = points_.front().benchmark->defaults();
    if (!defaults.empty())
      session_.note(
          fmt::format("using{} in the first instance; index.csv has those of all", defaults));
    session_.note(
        fmt::format("{} of {} instances are to be made", missing_.size(), instances_.size()));
    const Count output = summary["expected"]["output_bytes"];
    const bool packed =
        file_type_of(points_.front().settings, "").compression != Compression::kNone;
    resources_.check_space(0, folder_, packed ? 0 : output / instances_.size() * missing_.size());
    replace("sweep.json",
            to_text({{"program", "lfrgen"}, {"version", version()}, {"seed", seed_}}));
    make_missing();
    replace("index.csv", index_text(instances_));
    summary["made"] = missing_.size();
    return summary;
  }

 private:
  std::string path(const std::string& name) const { return fs::path(folder_) / name; }

  void replace(const std::string& name, const std::string& text) const {
    Outputs outputs(true);
    outputs.add(path(name)).write(text);
    outputs.commit();
  }

  /// A sweep without a seed of its own continues with the one it was started with.
  Count choose_seed(const Settings& settings) {
    std::error_code ignored;
    if (folder_.empty() || force_) return seed_of(settings, session_);
    if (!fs::exists(path("sweep.json"), ignored)) {
      check_replaceable(path("index.csv"), false);
      return seed_of(settings, session_);
    }
    const Json earlier = read_json(path("sweep.json"));
    if (!earlier.contains("seed") || !earlier["seed"].is_number_unsigned())
      refuse("{} has no seed. Pass --force to start anew", path("sweep.json"));
    const Count seed = earlier["seed"];
    if (settings.count("seed", 0, ~Count{0}).value_or(seed) != seed) {
      settings.reject("seed", fmt::format("is not the seed {} of the sweep in {}. Pass --force to "
                                          "replace it, or choose another --output",
                                          seed, folder_));
    }
    return seed;
  }

  /// Checks every point against the budget, and adds up what the sweep will take.
  Json plan() {
    Json total;
    for (const Point& point : points_) {
      Resources resources = resources_;
      const Json planned = plan_in_folder(*point.benchmark, point.settings, resources);
      for (const auto& [key, value] : planned["expected"].items()) {
        const Count before = total.contains(key) ? total[key].get<Count>() : 0;
        const bool adds_up = key == "edges" || key == "output_bytes";
        total[key] =
            adds_up ? before + repeats_ * value.get<Count>() : std::max(before, value.get<Count>());
      }
    }
    for (Instance& instance : instances_) missing_.push_back(&instance);
    side_by_side_ = std::clamp<Count>(
        resources_.memory / (2 * total["least_memory_bytes"].get<Count>()), 1, resources_.threads);
    return total;
  }

  Benchmark benchmark_of(const Instance& instance) const {
    Benchmark benchmark = *instance.point->benchmark;
    benchmark.set_seed(instance.seed);
    return benchmark;
  }

  bool is_complete(Instance& instance) const {
    std::error_code ignored;
    const fs::path folder = path(instance.name);
    if (!fs::exists(folder / "manifest.json", ignored)) return false;
    const Json manifest = read_json(folder / "manifest.json");
    Resources resources = resources_;
    const Json wanted = plan_in_folder(benchmark_of(instance), instance.point->settings, resources);
    const auto differs = [&](const std::string& option) {
      refuse(
          "{} was made with another --{}. Pass --force to replace it, or choose another --output",
          folder.string(), option);
    };
    try {
      for (const auto& [key, value] : wanted["options"].items()) {
        if (!is_circumstance(key) && manifest.at("options").value(key, Json()) != value)
          differs(key);
      }
      for (const Json& name : manifest.at("files")) {
        if (!fs::exists(folder / name.get<std::string>(), ignored)) return false;
      }
      for (const char* name : {"degrees", "community-sizes"}) {
        const auto list = instance.point->settings.list(name);
        if (list && read_values(folder / wanted["options"][name].get<std::string>(), "value") !=
                        list->values)
          differs(name);
      }
      instance.row = row_of(instance, manifest);
    } catch (const Json::exception&) {
      refuse("{} has a manifest that is not ours. Pass --force to replace it", folder.string());
    }
    return true;
  }

  void make(Instance& instance, const Resources& resources, bool shown) {
    Run run(session_, resources, shown);
    // Files without a manifest are from a run that was interrupted while it named them.
    const Json manifest = make_in_folder(benchmark_of(instance), instance.point->settings,
                                         path(instance.name), true, run);
    instance.row = row_of(instance, manifest);
    session_.note(fmt::format("made {} ({} of {})", instance.name, ++made_, missing_.size()));
  }

  void make_missing() {
    const auto large =
        std::stable_partition(missing_.begin(), missing_.end(), [](const Instance* instance) {
          return instance->point->benchmark->expected_edges() <= kSmallEdges;
        });
    const auto small = static_cast<std::size_t>(large - missing_.begin());
    const std::size_t lanes = std::clamp<std::size_t>(small, 1, side_by_side_);
    const Resources each{resources_.threads / lanes, resources_.memory / lanes, resources_.scratch};
    std::atomic<std::size_t> next{0};
    with_threads(lanes, [&] {
      parallel_for(lanes, [&](std::size_t) {
        try {
          for (std::size_t i = next++; i < small; i = next++) make(*missing_[i], each, false);
        } catch (...) {
          session_.abort(std::current_exception());
          throw;
        }
      });
    });
    for (auto instance = large; instance != missing_.end(); ++instance)
      make(**instance, resources_, true);
  }

  Session& session_;
  bool dry_;
  bool force_;
  Count repeats_;
  std::vector<Point> points_;
  std::string folder_;
  Resources resources_;
  Count seed_;
  std::vector<Instance> instances_;
  std::vector<Instance*> missing_;
  std::size_t side_by_side_ = 1;
  std::atomic<std::size_t> made_{0};
};

}  // namespace

bool is_sweep(const Settings& settings) {
  return settings.has("repeats") || !axes_of(settings).empty();
}

Json sweep(const Settings& settings, Session& session) { return Sweep(settings, session).run(); }

}  // namespace lfrgen
