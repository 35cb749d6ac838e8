#include "pipeline/commands/steps/teamwork.hpp"

#include <algorithm>

#include "core/support/error_text.hpp"
#include "pipeline/options/common.hpp"
#include "pipeline/options/record.hpp"
#include "randomization/method.hpp"

namespace lfrgen {

void refuse_in_team(const Arguments& arguments, std::string_view option, std::string_view fix) {
  arguments.settings().find(option)->reject(
      fmt::format("works in one process only. {}, or run lfrgen", fix));
}

void check_for_team(const Arguments& arguments, const std::string& path, const Team& team) {
  if (team.is_alone()) return;
  if (!arguments.get<Method>().algorithm->runs_in_teams)
    refuse_in_team(arguments, "algorithm", fmt::format("Use {}", kEmPgcb.name));
  const auto& output = arguments.get<Output>();
  if (const FileType type = FileType::of(path, output.format); output.shards && type.has_one_part())
    arguments.reject(output.shards,
                     fmt::format("cannot cut a file in {}. Choose another --format", type.name()));
  for (const Option* option : arguments.options()) {
    if (option->is(Option::kOneProcess) && arguments.uses(option->name))
      refuse_in_team(arguments, option->name);
  }
}

void require_one_job(const Arguments& arguments, Team& team) {
  if (team.is_alone()) return;
  const std::vector<Count> jobs = team.each(fingerprint(arguments));
  const auto other =
      std::find_if(jobs.begin(), jobs.end(), [&](Count job) { return job != jobs[0]; });
  if (other == jobs.end()) return;
  refuse(
      "process {} has other options, input files or another version than process 0. Start all with "
      "one command, on files that all machines share",
      other - jobs.begin());
}

}  // namespace lfrgen
