#include "core/graph/connectivity/community_pieces.hpp"

#include "core/graph/bitmap.hpp"

namespace lfrgen {
namespace {

Community communities_in(const Memberships& memberships) {
  Community count = 0;
  for (Node node = 0; node < memberships.nodes(); ++node) {
    if (const auto own = memberships.of(node); !own.empty())
      count = std::max(count, own.back() + 1);
  }
  return count;
}

bool has_overlap(const Memberships& memberships) {
  if (memberships.is_partition()) return false;
  for (Node node = 0; node < memberships.nodes(); ++node) {
    if (memberships.of(node).size() > 1) return true;
  }
  return false;
}

}  // namespace

SeatNumbers::SeatNumbers(const Memberships& memberships) : memberships_(memberships) {
  if (!lfrgen::has_overlap(memberships)) return;
  firsts_.assign(Count{memberships.nodes()} + 1, 0);
  for (Node node = 0; node < memberships.nodes(); ++node)
    firsts_[node + 1] = firsts_[node] + static_cast<Index>(memberships.of(node).size());
}

Count SeatNumbers::count(const Memberships& memberships) {
  if (!lfrgen::has_overlap(memberships)) return memberships.nodes();
  Count seats = 0;
  for (Node node = 0; node < memberships.nodes(); ++node) seats += memberships.of(node).size();
  return seats;
}

CommunityPieces::CommunityPieces(CopiedMemberships memberships, const Bitmap* only)
    : memberships_(memberships),
      only_(only),
      members_(only != nullptr ? memberships.nodes() : 0),
      seats_(memberships.original()),
      pieces_(Count{memberships.copies()} * seats_.size()) {
  for (Node node = 0; only != nullptr && node < memberships.nodes(); ++node) {
    for (const Community own : memberships.original().of(node))
      members_.set_if(node, only->test(own));
  }
}

std::size_t CommunityPieces::memory_for(CopiedMemberships memberships) {
  const Memberships& original = memberships.original();
  const Count seats = memberships.copies() * SeatNumbers::count(original);
  return UnionFind::memory_for(seats) + seats / 2 +
         (has_overlap(original) ? sizeof(Index) * original.nodes() : 0);
}

void CommunityPieces::see(std::span<const Edge> edges) {
  if (only_ == nullptr) return see_all(edges);
  Buffer<Edge> some;
  std::copy_if(edges.begin(), edges.end(), std::back_inserter(some),
               [&](Edge edge) { return members_.test(first(edge)) & members_.test(second(edge)); });
  see_all(some);
}

// The internal edges are gathered first, so that the looks into both tables can be asked for ahead.
void CommunityPieces::see_all(std::span<const Edge> edges) {
  constexpr std::size_t kAtOnce = 1024;
  constexpr std::size_t kAhead = 24;
  const Memberships& original = memberships_.original();
  const Node nodes = original.nodes();
  const bool has_copies = memberships_.copies() > 1;
  Buffer<Edge> internal;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (!has_copies) {
      const Edge ahead = edges[std::min(i + kAhead, edges.size() - 1)];
      original.prefetch(first(ahead));
      original.prefetch(second(ahead));
      if (seats_.has_overlap())
        seats_.prefetch(second(edges[std::min(i + kAhead / 2, edges.size() - 1)]));
    }
    const Node copy = has_copies ? first(edges[i]) / nodes : 0;
    const Node other = second(edges[i]) - copy * nodes;
    if (other >= nodes) continue;
    const Index before = copy * seats_.size();
    seats_.for_shared(first(edges[i]) - copy * nodes, other, [&](Community, Index a, Index b) {
      internal.push_back(make_arc(before + a, before + b));
    });
    if (internal.size() < kAtOnce) continue;
    pieces_.join_ends(internal);
    internal.clear();
  }
  pieces_.join_ends(internal);
}

Disconnection CommunityPieces::disconnection() {
  const Memberships& original = memberships_.original();
  const Count communities = only_ != nullptr ? only_->capacity() : communities_in(original);
  Disconnection found;
  Bitmap has_others(pieces_.size());
  for (Node copy = 0; copy < memberships_.copies(); ++copy) {
    Bitmap has_one(communities);
    Bitmap has_two(communities);
    for (Node node = 0; node < original.nodes(); ++node) {
      if (only_ != nullptr && !members_.test(node)) continue;
      Index next = copy * seats_.size() + seats_.first_of(node);
      for (const Community community : original.of(node)) {
        const Index seat = next++;
        if (only_ != nullptr && !only_->test(community)) continue;
        if (const Index root = pieces_.find(seat); root != seat) {
          found.lone_members -= has_others.test(root) ? 0 : 1;
          has_others.set(root);
          continue;
        }
        ++found.lone_members;
        found.communities += has_one.test(community) && !has_two.test(community) ? 1 : 0;
        (has_one.test(community) ? has_two : has_one).set(community);
      }
    }
  }
  return found;
}

Memberships CommunityPieces::as_communities(Community& count) {
  const Memberships& original = memberships_.original();
  Memberships pieces(original.nodes());
  Buffer<Community> numbers(pieces_.size());
  std::vector<Community> own;
  count = 0;
  for (Node node = 0; node < original.nodes(); ++node, own.clear()) {
    for (Index seat = seats_.first_of(node); own.size() < original.of(node).size(); ++seat) {
      if (pieces_.is_root(seat)) numbers[seat] = count++;
      own.push_back(numbers[pieces_.find(seat)]);
    }
    pieces.set(node, own);
  }
  return pieces;
}

}  // namespace lfrgen
