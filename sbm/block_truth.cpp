#include "sbm/block_truth.hpp"

#include <atomic>
#include <mutex>

#include "core/graph/connectivity/union_find.hpp"
#include "core/storage/team_streams.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {

// Threads that added to one table would contend for its lines, so each takes one that is free.
DegreeTable DegreeTable::of_edges(Node nodes, GraphKind kind, std::size_t spare,
                                  FunctionRef<void(EdgeVisitor)> visit_edges) {
  const std::size_t count = std::min(worker_count(), 1 + spare / memory_for(nodes, kind));
  std::vector<DegreeTable> tables;
  while (tables.size() < count) tables.emplace_back(nodes, kind);
  std::vector<std::mutex> mutexes(count);
  visit_edges([&](std::span<const Edge> edges) {
    const std::size_t own = worker_index() % count;
    const std::scoped_lock lock(mutexes[own]);
    add_to_degrees(edges, tables[own].of_tails(), tables[own].in);
  });
  DegreeTable& sum = tables.front();
  for (const DegreeTable& other : std::span(tables).subspan(1)) {
    for (const auto side : {&DegreeTable::in, &DegreeTable::out})
      std::transform((sum.*side).begin(), (sum.*side).end(), (other.*side).begin(),
                     (sum.*side).begin(), std::plus());
  }
  return std::move(sum);
}

void DegreeTable::add_up(Team& team) {
  lfrgen::add_up(in, team);
  lfrgen::add_up(out, team);
}

DegreeSequence DegreeTable::sequence() const {
  return out.empty() ? DegreeSequence::of(in) : sequence_of(out, in, std::nullopt);
}

RankedNodes DegreeTable::rank() && {
  if (!out.empty()) return ranked_nodes(std::move(out), std::move(in), std::nullopt);
  const Buffer<Degree> degrees = std::move(in);
  return ranked_nodes(degrees, *std::max_element(degrees.begin(), degrees.end()));
}

BlockTruth::BlockTruth(const BlockLaws& laws, std::shared_ptr<const BlockSizes> sizes,
                       std::shared_ptr<const DegreeTable> degrees, Record record)
    : kind_(laws.kind),
      is_connected_(laws.connection.connected),
      sizes_(std::move(sizes)),
      memberships_(std::make_shared<Memberships>(sizes_->memberships())),
      degrees_(std::move(degrees)),
      sequence_(degrees_ ? degrees_->sequence() : DegreeSequence()),
      record_(std::move(record)) {}

NodeMap BlockTruth::ids() const {
  return std::make_shared<Buffer<Node>>(DegreeTable(*degrees_).rank().nodes);
}

void BlockTruth::review(EdgeList& /*edges*/, Team& /*team*/) {
  throw BadDraw{"no simple graph was found for the edges of some blocks", true};
}

void BlockTruth::survey(EdgeStream& edges, Context work) {
  if (is_connected_) require_joined_blocks(edges, work);
  if (degrees_) return;
  const auto visit_edges = [&](EdgeVisitor count) {
    edges.preview([&](std::span<const Edge> some) {
      work.progress.check();
      count(some);
    });
  };
  const auto counted = std::make_shared<DegreeTable>(
      DegreeTable::of_edges(sizes_->nodes(), kind_, work.memory, visit_edges));
  counted->add_up(work.team);
  sequence_ = counted->sequence();
  degrees_ = counted;
}

void BlockTruth::require_joined_blocks(EdgeStream& edges, Context work) const {
  UnionFind joined(sizes_->count());
  std::atomic<Index> pieces{sizes_->count()};
  const auto between_blocks = [block_of = memberships_->by_node()](Edge edge) {
    return make_arc(block_of[first(edge)], block_of[second(edge)]);
  };
  edges.preview([&](std::span<const Edge> some) {
    work.progress.check();
    if (pieces > 1)
      visit_mapped(some, between_blocks,
                   [&](std::span<const Edge> pairs) { pieces -= joined.join_ends(pairs); });
  });
  if (const Index left = pieces - joined.pool(work.team); left > 1) {
    throw BadDraw{
        fmt::format("the edges between the blocks leave them in {} groups, and --connected "
                    "needs one",
                    left),
        true, "Ask for more edges between the blocks"};
  }
}

Summary BlockTruth::summary(const Tally& /*tally*/) const {
  Figures realised = figures_of(sequence_);
  const auto edges = static_cast<double>(std::max<Count>(sequence_.edges(), 1));
  realised.insert(realised.end(), {{"mixing", static_cast<double>(record_.external_edges) / edges},
                                   {"communities", sizes_->count()},
                                   {"min_community", sizes_->smallest()},
                                   {"max_community", sizes_->largest()}});
  if (record_.signal_to_noise) realised.push_back({"signal_to_noise", *record_.signal_to_noise});
  return {std::move(realised), record_.adjustments, record_.warnings};
}

}  // namespace lfrgen
