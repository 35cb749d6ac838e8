#pragma once

#include <optional>
#include <span>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

namespace lfrgen {

using Community = std::uint32_t;

/// Each node's communities: one word for a node that has one, and a list for any other.
class Memberships {
 public:
  /// No node has a community yet.
  explicit Memberships(Count nodes = 0) : entries_(nodes, kListed), lists_(1, 0) {}

  Node nodes() const { return static_cast<Node>(entries_.size()); }
  /// New nodes have no community.
  void resize(Count nodes) { entries_.resize(nodes, kListed); }
  /// Takes out the nodes that fail `is_kept`. The others keep their order.
  template <class IsKept>
  void keep_nodes(const IsKept& is_kept) {
    Node kept = 0;
    for (Node node = 0; node < nodes(); ++node) {
      if (is_kept(node)) entries_[kept++] = entries_[node];
    }
    resize(kept);
  }

  /// Different nodes may be set at the same time.
  void set(Node node, Community community) { entries_[node] = community; }
  /// Repeats count once.
  void set(Node node, std::span<const Community> communities);

  /// In increasing order.
  std::span<const Community> of(Node node) const {
    const std::uint32_t& entry = entries_[node];
    if (entry < kListed) return {&entry, 1};
    const std::uint32_t* list = &lists_[entry - kListed];
    return {list + 1, *list};
  }

  /// The number of communities that both nodes are in.
  std::size_t shared(Node a, Node b) const {
    if ((entries_[a] | entries_[b]) < kListed) return entries_[a] == entries_[b] ? 1 : 0;
    return count_shared(of(a), of(b));
  }

  /// The lowest of them.
  std::optional<Community> first_shared(Node a, Node b) const {
    if ((entries_[a] | entries_[b]) < kListed)
      return entries_[a] == entries_[b] ? std::optional(entries_[a]) : std::nullopt;
    const std::span<const Community> own = of(a);
    const auto found = std::find_first_of(own.begin(), own.end(), of(b).begin(), of(b).end());
    return found != own.end() ? std::optional(*found) : std::nullopt;
  }

  /// Whether a node has one community, and not none or several.
  bool has_one(Node node) const { return entries_[node] < kListed; }
  /// Whether all have. It takes linear time.
  bool is_partition() const;
  /// For a partition.
  std::span<const Community> by_node() const { return entries_; }

  /// Gives each node a *signature*, with a bit for each of its communities modulo 64. That takes a
  /// word for each, and no node may be set afterwards.
  void sign();
  /// By node, or empty.
  std::span<const Word> signatures() const { return signatures_; }
  /// Whether no two communities have one bit.
  bool has_exact_signatures() const { return has_exact_signatures_; }

  void prefetch(Node node) const { __builtin_prefetch(&entries_[node]); }

  /// The second step, once the first has had time.
  void prefetch_list(Node node) const {
    __builtin_prefetch(&lists_[std::max(entries_[node], kListed) - kListed]);
  }
  /// Room for further nodes is not resident.
  std::size_t memory() const {
    return 4 * (entries_.size() + lists_.capacity()) + sizeof(Word) * signatures_.size();
  }

 private:
  static constexpr std::uint32_t kListed = 1U << 31;

  static std::size_t count_shared(std::span<const Community> a, std::span<const Community> b);

  /// A community, or kListed plus the offset of a list, which starts with its length.
  Buffer<std::uint32_t> entries_;
  Buffer<std::uint32_t> lists_;
  Buffer<Word> signatures_;
  bool has_exact_signatures_ = true;
};

/// The memberships of disjoint copies of some nodes, in no more memory than those of one. Each
/// copy's nodes and communities are numbered on from those of the copy before.
class CopiedMemberships {
 public:
  /// `original` has to outlive it, and has its communities below `communities`.
  CopiedMemberships(const Memberships& original, Node copies = 1, Community communities = 0)
      : original_(&original), copies_(copies), communities_(communities) {}

  const Memberships& original() const { return *original_; }
  Node copies() const { return copies_; }
  Node nodes() const { return copies_ * original_->nodes(); }

  /// In increasing order.
  template <class Visit>
  void for_each(Node node, const Visit& visit) const {
    const Node copy = copy_of(node);
    for (const Community community : original_->of(node - copy * original_->nodes()))
      visit(copy * communities_ + community);
  }

  bool share_any(Node a, Node b) const {
    const Node nodes = original_->nodes();
    const Node first = copy_of(a) * nodes;
    return b - first < nodes && original_->shared(a - first, b - first) > 0;
  }

 private:
  Node copy_of(Node node) const { return copies_ == 1 ? 0 : node / original_->nodes(); }

  const Memberships* original_;
  Node copies_;
  Community communities_;
};

}  // namespace lfrgen
