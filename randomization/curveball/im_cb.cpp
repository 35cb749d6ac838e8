#include "randomization/curveball/im_cb.hpp"

#include "core/support/assertions.hpp"
#include "core/support/error_text.hpp"
#include "randomization/curveball/row_table.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {

std::size_t ImCurveball::memory_for(const DegreeSequence& degrees, Count turns) {
  return 10 * turns + 20 * Count{degrees.nodes()} + sizeof(Position) * degrees.ends() +
         TradeKernel::memory_for(turns + degrees.nodes()) + 48 * Count{degrees.max()};
}

void ImCurveball::run(const DegreeSequence& degrees, const TradeSequence& trades, Seed seed,
                      std::span<Edge> edges, Progress& progress) {
  const Round last = Round::last(degrees, ids_);
  if (degrees.ends() >= kNoNode) refuse("im-cb takes 2^31 edges at most. Use --algorithm em-cb");
  kernel_.prepare(positions_for(trades, degrees.nodes()));
  load_trades(degrees, trades, last);
  load_edges(degrees, edges);

  constexpr Count kReportEvery = 1U << 16;
  const Seed seeds = trade_seeds(seed);
  Position time = 0;
  Count unreported = 0;
  for (const Position size : group_sizes_) {
    Row* const group = room_for(group_, size);
    Count ends = 0;
    for (Position i = 0; i < size; ++i) {
      Row& row = rows_[node_at_[time + i]];
      group[i] = {row.begin, std::exchange(row.end, row.begin), row.limit, successor_[time + i]};
      ends += row.limit - row.begin;
    }
    kernel_.trade(
        {positions_.data(), {group, size}, time, seeds.split(time), window_after(ends, window_)});
    deliver(kernel_.messages());
    unreported += kernel_.messages().size();
    if (unreported > kReportEvery) progress.advance(std::exchange(unreported, 0));
    kernel_.clear();
    time += size;
  }
  progress.advance(unreported);

  auto out = edges.begin();
  for (Node rank = 0; rank < degrees.nodes(); ++rank) {
    for (std::uint32_t i = rows_[rank].begin; i < rows_[rank].end; ++i) {
      *out++ = make_arc(last.position(rank), positions_[i] - time);
    }
  }
  LFRGEN_ASSERT(out == edges.end());
}

void ImCurveball::load_trades(const DegreeSequence& degrees, const TradeSequence& trades,
                              const Round& last) {
  const Node nodes = degrees.nodes();
  node_at_.clear();
  node_at_.reserve(trades.length() + nodes);
  group_sizes_.clear();
  group_sizes_.reserve(trades.length() / 2 + 1024);
  trades.visit([&](std::span<const Node> members, std::span<const Position> sizes) {
    for (const Node node : members) node_at_.push_back(std::min(node, nodes));
    group_sizes_.insert(group_sizes_.end(), sizes.begin(), sizes.end());
  });
  const auto turns = static_cast<Position>(node_at_.size());

  node_at_.resize(Count{turns} + nodes);
  rows_.resize(Count{nodes} + 1);
  std::uint32_t offset = 0;
  for (Node rank = 0; rank <= nodes; ++rank) {
    const Degree degree = rank < nodes ? degrees[rank] : 0;
    const Position at_last = turns + (rank < nodes ? last.position(rank) : rank);
    rows_[rank] = {offset, offset, offset + degree, at_last};
    offset += degree;
    if (rank < nodes) node_at_[at_last] = rank;
  }
  room_for(successor_, turns);
  for (Position turn = turns; turn-- > 0;) {
    successor_[turn] = std::exchange(rows_[node_at_[turn]].next, turn);
  }
}

void ImCurveball::load_edges(const DegreeSequence& degrees, std::span<const Edge> edges) {
  Position* const positions = room_for(positions_, degrees.ends() + kPadding);
  for (const Edge edge : edges) {
    const Message message = make_message(rows_[first(edge)].next, rows_[second(edge)].next);
    positions[rows_[node_at_[earlier(message)]].end++] = later(message);
  }
}

void ImCurveball::deliver(std::span<const Message> messages) {
  Position* const positions = positions_.data();
  Row* const rows = rows_.data();
  const Node* const node_at = node_at_.data();
  for (const Message message : messages)
    positions[rows[node_at[earlier(message)]].end++] = later(message);
}

namespace {

std::size_t least_memory(const Chain& chain) {
  if (chain.degrees->has_arcs()) return RowTable::serial_memory(*chain.degrees);
  return sizeof(Edge) * chain.degrees->edges() +
         ImCurveball::memory_for(*chain.degrees, chain.sequence()->length());
}

EdgeStream run(const Chain& chain, EdgeStream in, Context context) {
  if (chain.degrees->has_arcs()) {
    if (!RowTable::can_hold(*chain.degrees))
      refuse("im-cb takes 2^32 arcs at most. Use --algorithm em-cb");
    return RowTable::trade_serially(chain, std::move(in), context.progress);
  }
  Buffer<Edge> edges = in.read_all();
  ImCurveball(chain.window, chain.final_ids())
      .run(*chain.degrees, *chain.sequence(), chain.seed, edges, context.progress);
  return EdgeStream(std::move(edges));
}

}  // namespace

constinit const Randomizer kImCb{"im-cb", Randomizer::Steps::kAnyTrades, least_memory, run,
                                 &kInCacheCurveball};

}  // namespace lfrgen
