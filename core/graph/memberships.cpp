#include "core/graph/memberships.hpp"

#include <functional>
#include <numeric>

#include "core/support/error_text.hpp"

namespace lfrgen {

void Memberships::set(Node node, std::span<const Community> communities) {
  if (communities.size() == 1) return set(node, communities.front());
  if (communities.empty()) return set(node, kListed);
  const std::size_t offset = lists_.size();
  if (offset + communities.size() >= kListed)
    refuse("overlapping nodes have over 2^31 memberships");
  lists_.push_back(0);
  const auto begin = lists_.insert(lists_.end(), communities.begin(), communities.end());
  std::sort(begin, lists_.end());
  lists_.erase(std::unique(begin, lists_.end()), lists_.end());
  lists_[offset] = static_cast<std::uint32_t>(lists_.size() - offset - 1);
  entries_[node] = kListed + static_cast<std::uint32_t>(offset);
}

bool Memberships::is_partition() const {
  return std::reduce(entries_.begin(), entries_.end(), 0U, std::bit_or()) < kListed;
}

void Memberships::sign() {
  signatures_.assign(nodes(), 0);
  for (Node node = 0; node < nodes(); ++node) {
    for (const Community community : of(node)) {
      signatures_[node] |= Word{1} << community % 64;
      has_exact_signatures_ = has_exact_signatures_ && community < 64;
    }
  }
}

std::size_t Memberships::count_shared(std::span<const Community> a, std::span<const Community> b) {
  std::size_t count = 0;
  for (auto i = a.begin(), j = b.begin(); i != a.end() && j != b.end();) {
    const Community x = *i;
    const Community y = *j;
    count += x == y ? 1 : 0;
    i += x <= y ? 1 : 0;
    j += y <= x ? 1 : 0;
  }
  return count;
}

}  // namespace lfrgen
