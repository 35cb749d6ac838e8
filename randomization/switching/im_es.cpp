#include "randomization/switching/im_es.hpp"

#include <array>

#include "core/support/vector_sort.hpp"
#include "randomization/randomizer.hpp"
#include "randomization/switching/switches.hpp"

namespace lfrgen {

void ImSwitching::run(std::span<Edge> edges, std::uint32_t rounds, Seed seed, Progress& progress,
                      GraphKind kind) {
  if (edges.size() < 2) return;
  constexpr Count kAhead = 8;
  present_.reset(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (i + kAhead < edges.size()) present_.prefetch(edges[i + kAhead]);
    present_.insert(edges[i]);
    progress.check_at(i);
  }

  // A switch is drawn and its edges fetched, kAhead steps later its hash slots, and then it runs.
  std::array<Switch, 2 * kAhead> ring{};
  const auto draw = [&](Count index) {
    const Switch drawn = ring[index % ring.size()] = random_switch(seed, index, edges.size());
    __builtin_prefetch(&edges[drawn.one]);
    __builtin_prefetch(&edges[drawn.other]);
  };
  for (Count index = 0; index < ring.size(); ++index) draw(index);

  constexpr Count kReportEvery = 4096;
  const Count total = rounds * edges.size();
  for (Count index = 0; index < total; ++index) {
    const Switch now = ring[index % ring.size()];
    draw(index + ring.size());
    const Switch soon = ring[(index + kAhead) % ring.size()];
    const Switched likely = soon.applied_to(edges[soon.one], edges[soon.other], kind);
    for (const Edge edge : {edges[soon.one], edges[soon.other], likely.one, likely.other}) {
      present_.prefetch(edge);
    }
    if (index % kReportEvery == 0) progress.advance(2 * std::min(kReportEvery, total - index));

    const Switched result = now.applied_to(edges[now.one], edges[now.other], kind);
    if (is_loop(result.one) || is_loop(result.other)) continue;
    if (present_.contains(result.one) || present_.contains(result.other)) continue;
    present_.erase(std::exchange(edges[now.one], result.one));
    present_.erase(std::exchange(edges[now.other], result.other));
    present_.insert(result.one);
    present_.insert(result.other);
  }
}

namespace {

std::size_t least_memory(const Chain& chain) {
  return sizeof(Edge) * chain.degrees->edges() + ImSwitching::memory_for(chain.degrees->edges());
}

EdgeStream run(const Chain& chain, EdgeStream in, Context context) {
  Buffer<Edge> edges = in.read_all();
  ImSwitching().run(edges, chain.rounds, chain.seed, context.progress, chain.degrees->kind());
  return EdgeStream(std::move(edges));
}

/// A start in the cache does not sort its edges, as the external ones do.
EdgeStream sort_and_run(const Chain& chain, EdgeStream in, Context context) {
  Buffer<Edge> edges = in.read_all();
  vector_sort(edges);
  return run(chain, EdgeStream(std::move(edges)), context);
}

}  // namespace

constinit const Randomizer kImEs{"im-es", Randomizer::Steps::kSwitches, least_memory, run,
                                 &kInCacheSwitching};
constinit const Randomizer kInCacheSwitching{"in-cache switching", Randomizer::Steps::kSwitches,
                                             least_memory, sort_and_run, nullptr};

}  // namespace lfrgen
