#include "model/planted/shared_communities.hpp"

#include "randomization/rewiring/forbidden_rule.hpp"

namespace lfrgen {

// The quick tests have no jump, so their looks into the tables overlap.
void SharedCommunities::mark(std::span<const Edge> edges, Index* out) const {
  const Memberships& memberships = *memberships_;
  const auto mark_by = [edges, out](auto test) {
    std::transform(edges.begin(), edges.end(), out,
                   [&](Edge edge) { return test(first(edge), second(edge)) ? 1 : 0; });
  };
  if (is_partition_ && least_ == 1)
    return mark_by([of = memberships.by_node().data()](Node a, Node b) { return of[a] == of[b]; });

  const Word* const signatures = memberships.signatures().data();
  const bool has_signatures = !memberships.signatures().empty();
  const bool is_exact = has_signatures && memberships.has_exact_signatures();
  if (has_signatures && least_ == 1) {
    mark_by([signatures](Node a, Node b) { return (signatures[a] & signatures[b]) != 0; });
  } else if (is_exact) {
    mark_by([signatures](Node a, Node b) {
      const Word both = signatures[a] & signatures[b];
      return (both & (both - 1)) != 0;
    });
  } else if (least_ == 1) {
    return mark_by([this](Node a, Node b) { return (*this)(make_arc(a, b)); });
  } else {
    mark_by([&](Node a, Node b) { return !(memberships.has_one(a) || memberships.has_one(b)); });
  }
  if (!is_exact) confirm_marks(edges, out, *this);
}

}  // namespace lfrgen
