#include "model/connected/census.hpp"

#include "core/storage/team_streams.hpp"
#include "core/support/team.hpp"

namespace lfrgen {

void Census::Entry::count(Node pieces, Node isolated) const {
  if (pieces + left_out <= 1 && isolated == 0) return;
  if (census->has_further_edges_) return doubt();
  const std::scoped_lock lock(census->mutex_);
  census->found_ += {pieces + left_out > 1 ? 1U : 0U, Count{isolated} + left_out};
  census->in_found_.set(community);
}

void Census::Entry::doubt() const { census->doubtful_.set_concurrently(community); }

void Census::doubt_after_mending(const Bitmap& switched, const Memberships& memberships) {
  if (!has_true_numbers_) {
    doubtful_ = Bitmap(1);
    return doubtful_.set(0);
  }
  found_ = {};
  for (Community each = 0; each < in_found_.capacity(); ++each)
    doubtful_.set_if(each, in_found_.test(each));
  for (Node node = 0; node < memberships.nodes(); ++node) {
    if (!switched.test(node)) continue;
    for (const Community own : memberships.of(node)) doubtful_.set(own);
  }
}

std::optional<Census::Result> Census::result(Team& team) {
  Result result{without_subgraph_};
  for (const Disconnection& own : team.each_of(found_)) result.found += own;
  Buffer<Word> own;
  for (Community each = 0; each < doubtful_.capacity(); ++each) {
    if (doubtful_.test(each)) own.push_back(each);
  }
  if (team.sum(own.size()) == 0) return result;
  if (!has_true_numbers_) return std::nullopt;
  show_to_all(WordStream(std::move(own)), team, [&](std::span<const Word> all) {
    for (const Word each : all) doubtful_.set(static_cast<Community>(each));
  });
  result.doubtful = std::move(doubtful_);
  return result;
}

}  // namespace lfrgen
