#include "randomization/pgcb/round_cuts.hpp"

#include "core/support/parallel.hpp"
#include "randomization/pgcb/plan.hpp"

namespace lfrgen {
namespace {

/// Cuts the groups [begin, end). Each bucket gives two words: the group after it, and its edge
/// ends.
std::vector<Word> cut_part(const DegreeSequence& degrees, const Round& order, Position begin,
                           Position end, Count limit) {
  std::vector<Word> cuts;
  Buffer<Node> ranks;
  Count ends = 0;
  for (Position opened = order.start(begin); begin < end;) {
    const Position stop = std::min(end, begin + 256);
    order.nodes(begin, stop, room_for(ranks, order.start(stop) - order.start(begin)));
    for (const Node* rank = ranks.data(); begin < stop; ++begin) {
      const Position closed = order.start(begin + 1);
      for (Position i = order.start(begin); i < closed; ++i, ++rank) {
        ends += *rank == kNoNode ? 0 : degrees[*rank];
      }
      if (ends + kWordsAPosition * (closed - opened) < limit && begin + 1 < end) continue;
      cuts.insert(cuts.end(), {begin + 1, std::exchange(ends, 0)});
      opened = closed;
    }
  }
  return cuts;
}

}  // namespace

RoundCuts cut_round(const DegreeSequence& degrees, const Round& order, Count limit, Team& team) {
  const Team::Range own = team.part_of(order.groups());
  const Count groups = own.end - own.begin;
  const std::size_t grain = std::max<Count>(divide_up(groups, 2 * worker_count()), 1024);
  std::vector<std::vector<Word>> parts(divide_up(groups, grain));
  parallel_ranges(groups, grain, [&](std::size_t begin, std::size_t end) {
    parts[begin / grain] = cut_part(degrees, order, static_cast<Position>(own.begin + begin),
                                    static_cast<Position>(own.begin + end), limit);
  });
  Buffer<Word> all;
  for (const std::vector<Word>& part : parts) all.insert(all.end(), part.begin(), part.end());
  all = team.gather(std::move(all));
  RoundCuts cuts{{0}, {0}};
  for (std::size_t i = 0; i < all.size(); i += 2) {
    cuts.groups.push_back(static_cast<Position>(all[i]));
    cuts.ends.push_back(cuts.ends.back() + all[i + 1]);
  }
  return cuts;
}

}  // namespace lfrgen
