#include "pipeline/commands/steps/teamwork.hpp"

#include <algorithm>

#include "core/support/error_text.hpp"
#include "pipeline/options/record.hpp"

namespace lfrgen {

void check_for_team(const Request& request, const Team& team) {
  if (team.is_alone()) return;
  const auto refuse_option = [&](const auto& field, std::string_view fix) {
    request.reject(field, fmt::format("works in one process only. {}, or run lfrgen", fix));
  };
  if (!request.method.algorithm->runs_in_teams)
    refuse_option(request.method.algorithm, fmt::format("Use {}", kEmPgcb.name));
  if (const FileType type = FileType::of(
          request.command == kRealize ? request.output.value_or("") : "", request.format);
      request.shards && type.has_one_part())
    request.reject(request.shards,
                   fmt::format("cannot cut a file in {}. Choose another --format", type.name()));
  // Each pass of these goes through the nodes or the districts in an order that the bytes depend
  // on.
  if (request.lfr.weight_mixing) refuse_option(request.lfr.weight_mixing, "Leave it out");
  if (request.lfr.clustering) refuse_option(request.lfr.clustering, "Leave it out");
}

void require_one_job(const Request& request, const Figures& input_hashes, Team& team) {
  if (team.is_alone()) return;
  const std::vector<Count> jobs = team.each(fingerprint(request, input_hashes));
  const auto other =
      std::find_if(jobs.begin(), jobs.end(), [&](Count job) { return job != jobs[0]; });
  if (other == jobs.end()) return;
  refuse(
      "process {} has other options, input files or another version than process 0. Start all with "
      "one command, on files that all machines share",
      other - jobs.begin());
}

}  // namespace lfrgen
