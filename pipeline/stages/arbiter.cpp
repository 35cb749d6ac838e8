#include "pipeline/stages/arbiter.hpp"

#include <algorithm>

#include "core/support/vector_sort.hpp"

namespace lfrgen {
namespace {

/// Large subgraphs count as earlier than small ones.
constexpr Word kSmall = Word{1} << 63;

EdgeStream stretch_of(EdgeList& list, Team::Range range) {
  return list.stretch(range.begin, range.end - range.begin);
}

}  // namespace

Arbiter::Arbiter(RewiringStage& rewiring, Context context)
    : rewiring_(rewiring),
      context_(context),
      edges_(context.share(0.7)),
      suspects_(context.share(0.2)) {
  rewiring.hold_claims(context.share(0.1));
}

void Arbiter::keep(std::span<const Edge> edges, std::span<const Edge> suspects) {
  const std::scoped_lock lock(mutex_);
  edges_.append(edges);
  suspects_.append(suspects);
  waiting_.back().edges.end = edges_.size();
  waiting_.back().suspects.end = suspects_.size();
}

void Arbiter::put_aside(std::size_t index, bool is_shared, std::shared_ptr<const EdgeRules> rules,
                        EdgeStream edges) {
  const EdgeRules& own = *rules;
  waiting_.push_back({index,
                      is_shared,
                      std::move(rules),
                      {edges_.size(), edges_.size()},
                      {suspects_.size(), suspects_.size()}});
  edges.drain([&](std::span<const Edge> block) { keep(block, suspects_among(block, own)); });
}

void Arbiter::put_aside(std::span<const std::size_t> indices, Bundle& bundle) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const Bundle::Member& member = bundle.members[i];
    const std::span<Edge> edges = bundle.edges_of(member);
    if (member.ruled && member.ruled->rules->contested && !member.suspects.empty()) {
      waiting_.push_back({kSmall | indices[i],
                          false,
                          member.ruled->rules,
                          {edges_.size(), 0},
                          {suspects_.size(), 0}});
      keep(edges, member.suspects);
      continue;
    }
    if (kept < member.begin) std::copy(edges.begin(), edges.end(), &bundle.edges[kept]);
    kept += edges.size();
  }
  bundle.edges.resize(kept);
  bundle.members.clear();
}

Buffer<Word> Arbiter::all_keys() {
  Buffer<Word> keys;
  for (const Waiting& waiting : waiting_) {
    if (!waiting.is_shared || context_.team.is_first()) keys.push_back(waiting.key);
  }
  keys = context_.team.gather(std::move(keys));
  vector_sort(keys);
  return keys;
}

bool Arbiter::is_clear(const Waiting& waiting, Team& team) {
  const ForbiddenRule illegal = rewiring_.illegal_under(*waiting.rules);
  Count found = 0;
  stretch_of(suspects_, waiting.suspects).drain_in_order([&](std::span<const Edge> suspects) {
    found += illegal.among(suspects).size();
  });
  return team.sum(found) == 0;
}

RewiringStage::Result Arbiter::rewire(const Waiting& waiting, const Layer& layer, Context work) {
  Subgraph subgraph = layer.subgraph(waiting.key & ~kSmall);
  EdgeStream edges = stretch_of(edges_, waiting.edges);
  if ((waiting.key & kSmall) == 0) return rewiring_.run(subgraph, std::move(edges), work);
  Bundle bundle;
  bundle.members.push_back(
      {0, edges.size(), std::move(subgraph), stretch_of(suspects_, waiting.suspects).read_all()});
  bundle.edges = edges.read_all();
  return rewiring_.run(std::move(bundle));
}

Rewired Arbiter::take(const Layer& layer, Context work, MergeStage& merge) {
  Team& team = context_.team;
  std::sort(waiting_.begin(), waiting_.end(),
            [](const Waiting& a, const Waiting& b) { return a.key < b.key; });
  Rewired total;
  std::vector<Team::Range> clear;
  auto own = waiting_.begin();
  for (const Word key : all_keys()) {
    RewiringStage::Result result;
    if (own != waiting_.end() && own->key == key) {
      Team& makers = own->is_shared ? team : Team::alone();
      if (is_clear(*own, makers)) {
        stretch_of(suspects_, own->suspects).drain_in_order([&](std::span<const Edge> suspects) {
          rewiring_.claim(suspects);
        });
        clear.push_back(own->edges);
      } else {
        result = rewire(*own, layer, work.among(makers));
        if (makers.is_first()) total += result.rewired;
      }
      ++own;
    }
    rewiring_.share_claims(team);
    merge.add(std::move(result.edges));
  }
  for (const Team::Range range : clear) merge.add(stretch_of(edges_, range));
  return total;
}

}  // namespace lfrgen
