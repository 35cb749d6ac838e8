#include "analysis/scores/clustering.hpp"

#include <unordered_map>

#include "core/graph/bitmap.hpp"

namespace lfrgen {
namespace {

/// Among the first nodes: how many share a true community with the node before them in their
/// cluster, if each node of `found` stands for the true one `shift` below.
Count agreement(const Memberships& truth, const Memberships& found, int shift) {
  constexpr Node kTellingNodes = 100'000;
  std::unordered_map<Community, Node> last_of;
  Count agreeing = 0;
  for (Node node = 1; node < std::min(found.nodes() - 1, kTellingNodes); ++node) {
    if (found.of(node).empty()) continue;
    const auto [last, is_first] = last_of.try_emplace(found.of(node).front(), node);
    if (!is_first && truth.shared(std::exchange(last->second, node) - shift, node - shift) > 0)
      ++agreeing;
  }
  return agreeing;
}

}  // namespace

Clustering::Clustering(Memberships memberships, Community communities)
    : memberships_(std::move(memberships)), sizes_(communities) {
  count();
}

void Clustering::count() {
  std::fill(sizes_.begin(), sizes_.end(), 0);
  Node unassigned = 0;
  Node overlapping = 0;
  for (Node node = 0, end = nodes(); node < end; ++node) {
    const std::span<const Community> own = memberships_.of(node);
    for (const Community community : own) ++sizes_[community];
    unassigned += own.empty() ? 1 : 0;
    overlapping += own.size() > 1 ? 1 : 0;
  }
  unassigned_ = unassigned;
  overlapping_ = overlapping;
}

Community Clustering::communities() const {
  return static_cast<Community>(sizes_.size() - std::count(sizes_.begin(), sizes_.end(), 0));
}

void Clustering::assign_rest(Unassigned convention) {
  const bool apart = convention == Unassigned::kSingletons;
  if (unassigned_ == 0 || (!apart && convention != Unassigned::kTogether)) return;
  auto next = static_cast<Community>(sizes_.size());
  sizes_.resize(next + (apart ? unassigned_ : 1), apart ? 1 : unassigned_);
  for (Node node = 0; node < nodes(); ++node) {
    if (memberships_.of(node).empty()) memberships_.set(node, apart ? next++ : next);
  }
  unassigned_ = 0;
}

void Clustering::drop_unassigned(std::span<Clustering* const> clusterings) {
  Bitmap dropped(clusterings.front()->nodes());
  for (const Clustering* each : clusterings) {
    for (Node node = 0; each->unassigned_ > 0 && node < each->nodes(); ++node)
      dropped.set_if(node, each->memberships_.of(node).empty());
  }
  for (Clustering* each : clusterings) {
    each->memberships_.keep_nodes([&](Node node) { return !dropped.test(node); });
    each->count();
  }
}

int likely_shift(const Clustering& truth, const Clustering& found) {
  const Node nodes = truth.nodes();
  for (const int shift : {1, -1}) {
    if (nodes < 3 || (!found.memberships().of(shift > 0 ? 0 : nodes - 1).empty() &&
                      !truth.memberships().of(shift > 0 ? nodes - 1 : 0).empty()))
      continue;
    // Chance does not raise a count by half, and by so many more.
    if (agreement(truth.memberships(), found.memberships(), shift) >
        3 * agreement(truth.memberships(), found.memberships(), 0) / 2 + 10)
      return shift;
  }
  return 0;
}

}  // namespace lfrgen
