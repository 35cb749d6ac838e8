#include "pipeline/options/request.hpp"

#include "core/support/assertions.hpp"
#include "pipeline/options/axes.hpp"
#include "pipeline/options/implications.hpp"

namespace lfrgen {
namespace {

/// Null if the command has none for the field.
const OptionSpec* find_option_of(const Request& request, const void* field) {
  const std::span<const OptionSpec> table = option_table(request.command);
  const auto option = std::find_if(table.begin(), table.end(), [&](const OptionSpec& each) {
    return each.binding->field(request) == field;
  });
  return option == table.end() ? nullptr : &*option;
}

const OptionSpec& option_of(const Request& request, const void* field) {
  const OptionSpec* const option = find_option_of(request, field);
  LFRGEN_ALWAYS_ASSERT(option != nullptr);
  return *option;
}

Request single_request(const Settings& settings) {
  Request request;
  request.lfr.degrees.names = settings.names();
  request.command = settings.command();
  request.settings = std::make_shared<Settings>(settings);
  request.replayed_hashes = settings.replayed_hashes();
  for (const OptionSpec& option : option_table(request.command)) {
    if (const Setting* setting = settings.find(option.name))
      option.binding->bind(*setting, request);
  }
  complete(request);
  request.adopt(request.method.revision);
  return request;
}

void refuse_too_many(const Settings& settings, std::span<const Axis> axes) {
  const Setting* const repeats = settings.find("repeats");
  Count instances = repeats != nullptr ? repeats->count(1, kMostInstances) : 1;
  for (const Axis& axis : axes) {
    instances *= axis.values.size();
    if (instances > kMostInstances)
      settings.find(axis.name)->reject(
          fmt::format("makes a sweep of more than {} instances", kMostInstances));
  }
}

/// The last axis varies fastest.
void add_points(Settings& settings, std::span<const Axis> axes, const std::string& name,
                std::vector<SweepPoint>& points) {
  if (axes.empty())
    return at_sweep_point(name, [&] { points.push_back({name, single_request(settings)}); });
  for (const std::string& value : axes.front().values) {
    settings.replace(axes.front().name, value);
    add_points(settings, axes.subspan(1),
               fmt::format("{}{}{}-{}", name, name.empty() ? "" : "_", axes.front().name, value),
               points);
  }
}

}  // namespace

Request Request::of(const Options& options, Command command) {
  return of(Settings(options, command));
}

Request Request::of(Options options, Command command, const Arrays& given) {
  if (given.edges) options.set(command == kGenerate ? "like" : "input", kArrayName);
  if (given.memberships) options.set("communities", kArrayName);
  if (given.node_mixing) options.set("node-mixing", kArrayName);
  Request request = of(options, command);
  if (given.edges || given.memberships || given.node_mixing) request.arrays = &given;
  return request;
}

Request Request::of(const Settings& settings) {
  const std::vector<Axis> axes =
      settings.command() == kGenerate ? axes_of(settings) : std::vector<Axis>();
  if (axes.empty() && settings.find("repeats") == nullptr) return single_request(settings);
  refuse_too_many(settings, axes);
  auto points = std::make_shared<std::vector<SweepPoint>>();
  Settings varied = settings;
  add_points(varied, axes, "", *points);
  Request request = points->front().request;
  request.sweep = std::move(points);
  return request;
}

void Request::adopt(Revision revision) {
  method.revision = lfr.degrees.revision = revision;
  complete_for_revision(*this);
}

FileRoles& Request::files() const { return settings->files(); }

bool Request::gives_at(const void* field) const {
  const OptionSpec* const option = find_option_of(*this, field);
  return option != nullptr && settings->find(option->name) != nullptr;
}

void Request::reject_at(const void* field, std::string_view problem) const {
  LFRGEN_ALWAYS_ASSERT(gives_at(field));
  settings->find(option_of(*this, field).name)->reject(problem);
}

void Request::require_at(const void* field, std::string_view purpose) const {
  if (gives_at(field)) return;
  refuse("--{} is missing: {}. See 'lfrgen {} --help'", option_of(*this, field).name, purpose,
         spec_of(command).name);
}

Figure Request::figure_at(const void* field) const {
  const OptionSpec& option = option_of(*this, field);
  return {std::string(option.name), option.binding->value(*this)};
}

void at_sweep_point(const std::string& name, FunctionRef<void()> body) {
  try {
    body();
  } catch (const InputError& error) {
    if (name.empty()) throw;
    refuse("in the sweep at {}: {}", name, error.what());
  }
}

}  // namespace lfrgen
