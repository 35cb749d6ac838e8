#include "pipeline/options/common.hpp"

#include "core/options/bindings.hpp"
#include "model/options/input.hpp"

namespace lfrgen {
namespace {

using namespace rows;

OptionRows config_rows() {
  return {{"Input", "config", text(&ConfigFile::path, "FILE"),
           "INI file whose keys are these options, or a manifest; the command line overrides it",
           kUnrecorded}};
}

OptionRows resource_rows() {
  return {
      {"Resources", "threads", whole(&Allowance::threads, "N", 1, 1024),
       "worker threads (default: the CPUs that the process may use)", kCircumstance},
      {"Resources", "memory",
       bound(&Allowance::memory, "SIZE", [](const Setting& setting) { return setting.size(); }),
       "budget, such as 512MiB or 2G (default: half of what the process may use)", kCircumstance},
      {"Resources", "scratch",
       bound(&Allowance::scratch, "DIR", [](const Setting& setting) { return setting.all_texts; }),
       "folder for what exceeds the budget; repeat it, one for each disk (default: $TMPDIR or "
       "/var/tmp)",
       kCircumstance | kRepeats}};
}

OptionRows output_rows() {
  return {
      {"Output", "output", text(&Output::path, "PATH"),
       "where the result goes; - is standard output for a single file", kCircumstance},
      {"Output", "format",
       bound(&Output::format, "FORMAT", [](const Setting& setting) { return setting.file_type(); }),
       fmt::format("{}, perhaps with {} (default: from the name, else edgelist)", format_names(),
                   kCompressionEndings)},
      {"Output", "force", flag(&Output::force), "replace earlier results", kUnrecorded}};
}

OptionRows shard_rows() {
  return {{"Output", "shards", flag(&Output::shards),
           "write the graph as NAME.part-00000 and so on, a file for each process of lfrgen-mpi",
           kUnrecorded}};
}

OptionRows community_format_rows() {
  return {{"Output", "community-format", choice(&Output::community_format, community_layouts()),
           "a line for each node and its communities, or for each community's members (nodes)",
           kRecordedAsGiven}};
}

OptionRows manifest_rows() {
  return {{"Output", "manifest", text(&Output::manifest, "FILE"),
           "also write the options, figures and times as JSON", kUnrecorded}};
}

OptionRows json_rows() {
  return {{"Output", "json", flag(&Printing::json), "print JSON instead of text", kUnrecorded}};
}

OptionRows quiet_rows() {
  return {
      {"Output", "quiet", flag(&Printing::quiet), "print only warnings and errors", kUnrecorded}};
}

}  // namespace

const OptionGroup kConfigOptions{config_rows};
const OptionGroup kResourceOptions{resource_rows};
const OptionGroup kOutputOptions{output_rows};
const OptionGroup kShardOptions{shard_rows};
const OptionGroup kCommunityFormatOptions{community_format_rows};
const OptionGroup kManifestOptions{manifest_rows};
const OptionGroup kJsonOptions{json_rows};
const OptionGroup kQuietOptions{quiet_rows};

std::string sample_path(std::string output, std::string_view index) {
  for (std::size_t at = 0; (at = output.find("{}")) != std::string::npos;)
    output.replace(at, 2, index);
  return output;
}

Resources resources_of(const Arguments& arguments, Team& team) {
  return Resources::of(arguments.get<Allowance>(), arguments.get_or_defaults<Output>().path, team);
}

}  // namespace lfrgen
