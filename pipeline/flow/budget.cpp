#include "pipeline/flow/budget.hpp"

#include <numeric>

#include "core/storage/sorted_store.hpp"
#include "core/support/assertions.hpp"
#include "pipeline/flow/limiter.hpp"
#include "pipeline/stages/merge.hpp"
#include "pipeline/stages/rewiring.hpp"

namespace lfrgen {
namespace {

std::size_t least_for_bundles(const Outline::OfLayer& layer, const Method& method) {
  const BundleStage bundles(method);
  const auto for_one = [&](SubgraphSize size) {
    return size.nodes == 0 ? 0 : bundles.least_memory(size, size.edges);
  };
  return std::max(for_one(layer.in_cache),
                  bundles.takes(layer.with_hubs) ? for_one(layer.with_hubs) : 0);
}

std::size_t least_share(const Outline::OfLayer& layer, const Method& method) {
  const std::size_t small = least_for_bundles(layer, method);
  if (!layer.largest) return small;
  Subgraph largest = *layer.largest;
  if (method.is_guarded && !largest.cohesion) largest.cohesion.cut = 1;
  return RewiringStage::least_memory(largest,
                                     std::max(small, Realization(method).least_memory(largest)));
}

Count large_edges(const Outline::OfLayer& layer) {
  return layer.largest ? layer.largest->degrees->edges() / layer.largest->processes : 0;
}

// A subgraph that one process makes alone may be larger than a part of the largest. No layer has
// more edges than the graph, and the last has only the one subgraph.
Outline part_of(Outline outline, Index processes) {
  for (Outline::OfLayer& layer : outline.layers) {
    if (!layer.largest) continue;
    const Count edges = layer.largest->degrees->edges();
    const Count of_layer = &layer == &outline.layers.back() ? edges : outline.edges;
    layer.largest->processes = static_cast<Index>(
        std::clamp<Count>(edges / most_unshared_edges(of_layer, processes), 1, processes));
  }
  outline.edges /= processes;
  return outline;
}

bool is_rewired(const Outline::OfLayer& layer) { return layer.largest && layer.largest->rules; }

}  // namespace

std::size_t Budget::Shares::of_layers() const {
  return std::accumulate(layers.begin(), layers.end(), std::size_t{0});
}

std::size_t Budget::Shares::total() const {
  return std::accumulate(claims.begin(), claims.end(), tables + of_layers() + merge) +
         std::accumulate(kept.begin(), kept.end(), std::size_t{0});
}

Budget::Budget(const Outline& outline, const Method& method, std::size_t writer,
               const Finishers& finishers, Index processes)
    : outline_(part_of(outline, processes)),
      pairs_ends_(method.start == Start::kConfigurationModel || method.start == Start::kAuto) {
  least_.tables = outline.tables;
  least_.has_serial_layers = processes > 1;
  for (const Outline::OfLayer& layer : outline_.layers) {
    least_.claims.push_back(RewiringStage::claims_memory(layer.contested_edges));
    least_.kept.push_back(layer.kept_words > 0 ? SortedStore::least_memory(layer.kept_words) : 0);
    least_.layers.push_back(least_share(layer, layer.own(method)));
  }
  std::size_t after_layers = writer;
  for (const auto& finisher : finishers) {
    const Finisher::Needs needs = finisher->needs(outline);
    const std::size_t most = std::max(needs.least, needs.held + writer);
    after_layers = std::max(after_layers, most - std::min(most, outline.tables_of_layers));
    finishing_bytes_ = std::max(finishing_bytes_, needs.bytes_an_edge * outline.edges);
  }
  least_.layers.back() += after_layers - std::min(after_layers, least_.of_layers());
  least_.merge = MergeStage::least_memory(outline_.edges);
}

// Enough to keep all workers busy with bundles, and a large subgraph out of scratch space. A
// rewirer's list gets only a sixth of its share.
std::size_t Budget::wanted(std::size_t layer) const {
  const Outline::OfLayer& own = outline_.layers[layer];
  const std::size_t bundles =
      own.in_cache.small ? Limiter::most_bundles() * least_.layers[layer] : 0;
  return bundles + (is_rewired(own) || pairs_ends_ ? 64 : 12) * large_edges(own);
}

// Spare memory does most for the subgraphs that are traded in scratch space, since each of their
// edges is written twice a round; the merge writes an edge once.
Budget::Shares Budget::shares(std::size_t memory) const {
  Shares shares = least_;
  std::size_t spare = memory - std::min(memory, shares.total());
  const auto give = [&](std::size_t& share, Count most, Count percent) {
    const std::size_t given = std::min(most, spare / 100 * percent);
    share += given;
    spare -= given;
  };
  // The number of contested edges is an estimate, and can be too low.
  for (std::size_t i = 0; i < shares.claims.size(); ++i) {
    const Count contested = outline_.layers[i].contested_edges;
    give(shares.claims[i], contested == 0 ? 0 : RewiringStage::claims_memory(16 * contested), 10);
    give(shares.kept[i], SortedStore::ample_memory(outline_.layers[i].kept_words), 35);
  }
  Count large = 1;
  for (const Outline::OfLayer& layer : outline_.layers) large += large_edges(layer);
  const std::size_t last = shares.layers.size() - 1;
  for (std::size_t i = 0; i < last; ++i)
    give(shares.layers[i], wanted(i), 10 + 50 * large_edges(outline_.layers[i]) / large);
  give(shares.layers[last], std::max(wanted(last), finishing_bytes_) + 16 * kMiB, 70);
  give(shares.merge, spare, 80);
  shares.layers[last] += spare;
  LFRGEN_ASSERT(shares.total() == std::max(memory, least()));
  return shares;
}

std::size_t Budget::expected_memory(std::size_t memory) const {
  Count in_ram = 10 * outline_.edges;
  for (const Outline::OfLayer& layer : outline_.layers)
    in_ram += 20 * large_edges(layer) + 2 * sizeof(Word) * layer.kept_words;
  return std::min(memory, least() + std::max(in_ram, finishing_bytes_));
}

Count Budget::expected_scratch(std::size_t memory) const {
  const Shares split = shares(memory);
  const auto beyond = [](Count edges, Count bytes) {
    return sizeof(Edge) * edges - std::min(sizeof(Edge) * edges, bytes);
  };
  Count bytes = beyond(outline_.edges, split.merge / 2);
  // A rewirer's list is on disk until its edges have reached the merge. Paired ends take as much.
  for (std::size_t i = 0; i < split.layers.size(); ++i) {
    if (is_rewired(outline_.layers[i]) || pairs_ends_)
      bytes += 2 * beyond(large_edges(outline_.layers[i]), split.layers[i] / 7);
    bytes += 2 * beyond(outline_.layers[i].kept_words, split.kept[i] * 3 / 10);
  }
  return bytes + finishing_bytes_ * 3 / 4 - std::min(finishing_bytes_ * 3 / 4, split.of_layers());
}

}  // namespace lfrgen
