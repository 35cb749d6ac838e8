#include "model/given/node_blocks.hpp"

#include <numeric>
#include "core/graph/numbering.hpp"
#include "model/given/label_propagation.hpp"
#include "model/given/real_share.hpp"

namespace lfrgen {
namespace {

/// The branches of the seed of the blocks.
enum Branch : Count { kFirstRun, kSecondRun, kCoarseRun };

// These are part of what a seed means. They were chosen by experiments/likeness.py.
constexpr PropagationRule kForFineBlocks{.scans = 3, .most_nodes = 100, .prefers_small = true};
constexpr PropagationRule kForCoarseBlocks{.scans = 6, .most_nodes = 40, .prefers_small = false};
/// The limit on the `expected_real_share` of all blocks but the coarse ones.
constexpr double kMostRealShare = 0.57;

std::size_t memory_to_draw(Count nodes) {
  return std::max(memory_for_propagation(nodes),
                  (2 * sizeof(Index) + 1) * nodes + memory_for_real_share(nodes));
}

std::shared_ptr<const Memberships> as_memberships(const Partition& partition) {
  const auto memberships = std::make_shared<Memberships>(partition.size());
  for (Node node = 0; node < partition.size(); ++node) memberships->set(node, partition[node]);
  return memberships;
}

Partition numbered_in_order(std::span<const Index> labels) {
  Numbering number;
  Partition partition(labels.size());
  std::ranges::transform(labels, partition.begin(), std::ref(number));
  return partition;
}

/// Puts two nodes together unless one comes before the other.
Partition by_order(Node nodes, auto comes_before) {
  Buffer<Node> order(nodes);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), comes_before);
  Partition partition(nodes);
  for (Node i = 0; i < nodes; ++i)
    partition[order[i]] =
        i > 0 && !comes_before(order[i - 1], order[i]) ? partition[order[i - 1]] : order[i];
  // Each node has the first of its part now.
  for (Index node = 0, parts = 0; node < nodes; ++node)
    partition[node] = partition[node] == node ? parts++ : partition[partition[node]];
  return partition;
}

/// Splits about a `share` of the parts of `whole` as `split` does, and leaves the others.
Partition partly_split(const Partition& whole, Partition split, double share) {
  constexpr Index kPeriod = 61;
  for (Node node = 0; node < whole.size(); ++node)
    split[node] = whole[node] % kPeriod < share * kPeriod ? split[node] : 0;
  return refined(whole, split);
}

}  // namespace

Partition by_memberships(const Memberships& memberships) {
  if (memberships.is_partition()) return numbered_in_order(memberships.by_node());
  return by_order(memberships.nodes(), [&](Node one, Node other) {
    return std::ranges::lexicographical_compare(memberships.of(one), memberships.of(other));
  });
}

Partition refined(const Partition& partition, std::span<const Index> values) {
  return by_order(static_cast<Node>(partition.size()), [&](Node one, Node other) {
    return make_word(partition[one], values[one]) < make_word(partition[other], values[other]);
  });
}

NodeBlocks::NodeBlocks(const Partition& partition) : parts_(as_memberships(partition)) {}

NodeBlocks::NodeBlocks(const Partition& partition, EdgeStream edges, Context work, Context kept)
    : parts_(as_memberships(partition)),
      arcs_(std::make_unique<EdgeList>(kept)),
      arc_share_(kept.memory) {
  sorted_both_ways(std::move(edges), parts_->nodes(),
                   work.without(parts_->memory() + WordStream::memory_for_serial_drain()))
      .drain_serially(arcs_->appender());
  rooms_ = rooms_of(*arcs_, partition, work.progress);
}

std::size_t NodeBlocks::least_memory(Node nodes, Count edges) {
  return memory_for_propagation(nodes) + Sorter::least_memory(2 * edges) +
         WordStream::memory_for_serial_drain();
}

std::size_t NodeBlocks::memory() const {
  return parts_->memory() + (arcs_ ? arc_share_ + memory_to_draw(parts_->nodes()) : 0);
}

std::shared_ptr<const Memberships> NodeBlocks::draw(Seed seed, const Progress& progress) const {
  if (!arcs_) return parts_;
  const std::span<const Index> parts = parts_->by_node();
  const auto labels = [&](PropagationRule rule, Branch branch) {
    return propagate_labels(*arcs_, rooms_, rule, seed.split(branch), progress);
  };
  const auto share_of = [&](const Partition& blocks) {
    return expected_real_share(*arcs_, blocks, progress);
  };
  // Finer blocks make a better likeness, but they must leave something to chance.
  const Partition fine = refined(labels(kForFineBlocks, kFirstRun), parts);
  const double fine_share = share_of(fine);
  if (fine_share > kMostRealShare)
    return as_memberships(refined(labels(kForCoarseBlocks, kCoarseRun), parts));
  // One run often joins two dense parts of the graph by chance, but two runs seldom the same ones.
  Partition finest = refined(fine, labels(kForFineBlocks, kSecondRun));
  if (const double share = share_of(finest); share > kMostRealShare)
    finest =
        partly_split(fine, std::move(finest), (kMostRealShare - fine_share) / (share - fine_share));
  return as_memberships(finest);
}

}  // namespace lfrgen
