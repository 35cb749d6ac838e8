#include "pipeline/commands/steps/delivery.hpp"

#include <filesystem>

#include "pipeline/commands/steps/outcome.hpp"
#include "pipeline/commands/steps/output.hpp"
#include "pipeline/commands/steps/teamwork.hpp"
#include "pipeline/flow/samples.hpp"
#include "pipeline/stages/to_file.hpp"

namespace lfrgen {

Delivery::Delivery(const Job& job, Session& session)
    : arguments_(job.arguments),
      output_(arguments_.get<Output>()),
      samples_(arguments_.get_or_defaults<SampleCount>().samples),
      caller_(job.caller),
      path_(output_path(job)),
      type_(output_type(arguments_, path_)) {
  if (output_.manifest == path_ && caller_ == nullptr)
    arguments_.reject(output_.manifest, "is also the --output");
  Outputs outputs(output_.force, arguments_.files());
  if (output_.manifest) outputs.announce(*output_.manifest, FileRoles::kManifest);
  if (samples_ > 1 && caller_ != nullptr && !caller_->takes_many())
    arguments_.reject(samples_, "is more than the one graph that a caller can take");
  if (samples_ > 1 && caller_ == nullptr && path_.find("{}") == std::string::npos)
    arguments_.reject(output_.path,
                      "needs {} for the index of each of the --samples, as in 'null-{}.txt'");
  for (Count i = 0; i < samples_ && caller_ == nullptr; ++i)
    outputs.announce(path_of(i), FileRoles::kGraph);
  arguments_.inputs().takes_hashes = output_.manifest || job.returns_json;
  if (output_.manifest && caller_ == nullptr) warn_of_replaced_input(session);
  const std::string next = path_of(samples_);
  if (std::error_code ignored; output_.force && caller_ == nullptr && next != path_of(0) &&
                               std::filesystem::exists(next, ignored))
    session.warn(fmt::format("{} and any later samples are from an earlier run, and stay", next));
}

Manifest Delivery::deliver(const Model& model, FunctionRef<Seed(Count)> seed_of_sample, Run& run,
                           const Finishers& finishers) const {
  require_one_job(arguments_, run.team());
  std::optional<ToFile> file;
  const auto writer_of = [&](Count sample) -> WriteStage& {
    if (caller_ != nullptr) return *caller_;
    file.emplace(path_of(sample), type_, output_.force, arguments_.files(), run.session(),
                 output_.shards);
    if (sample > 0) file->ignore_isolated_nodes();
    if (sample == 0 && output_.force && run.team().is_first()) supersede_earlier(file->outputs());
    return *file;
  };
  WriteStage& any = writer_of(0);
  const Outline& outline = model.outline();
  const auto& method = arguments_.get<Method>();
  const Expected expected = Pipeline(model, method, any, finishers).fit(run.resources());
  run.resources().check_space(
      expected.scratch_bytes, path_,
      samples_ * foreseeable_bytes(type_, path_, with_weights(arguments_, outline)));
  const bool is_endless =
      caller_ != nullptr && caller_->takes_many() && !arguments_.gives(samples_);
  return record(
      make_samples({model, method, is_endless ? Series::kEndless : samples_, seed_of_sample,
                    writer_of, any.least_memory(outline.edges), finishers},
                   run),
      run);
}

std::string Delivery::path_of(Count sample) const {
  return arguments_.find<SampleCount>() != nullptr ? sample_path(path_, std::to_string(sample))
                                                   : path_;
}

void Delivery::supersede_earlier(Outputs& outputs) const {
  if (output_.manifest) outputs.supersede(*output_.manifest, FileRoles::kManifest);
  std::error_code ignored;
  for (Count i = 1; i < samples_; ++i) {
    const std::string path = path_of(i);
    if (!std::filesystem::exists(path, ignored) || arguments_.files().is_read(path)) continue;
    outputs.supersede(path, FileRoles::kGraph);
    discard_map_of(path, outputs);
  }
}

void Delivery::warn_of_replaced_input(Session& session) const {
  for (Count i = 0; i < samples_; ++i) {
    if (const std::string path = path_of(i); path != "-" && arguments_.files().is_read(path))
      session.warn(fmt::format(
          "the result replaces the input {}, so {} can be replayed only on a copy of that input",
          path, *output_.manifest));
  }
}

Manifest Delivery::record(Summary summary, Run& run) const {
  Arguments made = granted(arguments_, run.resources());
  made.get<Output>().path = caller_ == nullptr ? std::optional(path_) : std::nullopt;
  made.get<Output>().format = caller_ == nullptr ? std::optional(type_) : std::nullopt;
  Manifest manifest = manifest_of(made);
  record_outcome(std::move(summary), run, manifest);
  Outputs outputs(output_.force, made.files());
  if (output_.manifest && run.team().is_first())
    outputs.add(*output_.manifest, FileRoles::kManifest).write(to_json(manifest));
  outputs.commit();
  return manifest;
}

}  // namespace lfrgen
