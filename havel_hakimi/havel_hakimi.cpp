#include "havel_hakimi/havel_hakimi.hpp"

#include "core/support/assertions.hpp"

namespace lfrgen {
namespace {

class HavelHakimi final : public WordSource {
 public:
  explicit HavelHakimi(const DegreeSequence& degrees)
      : groups_(degrees.groups().rbegin(), degrees.groups().rend()) {}
  std::size_t read(std::span<Edge> out) override;
  void skip(Count edges) override;

 private:
  struct Range {
    Node begin = 0;
    Node end = 0;
  };

  Range next_targets(Count most);
  bool connect_next_node();
  void merge_with_lower(std::size_t group);

  /// By increasing remaining degree, so that all changes happen near the end.
  std::vector<ValueGroup> groups_;
  Node next_node_ = 0;
  Range targets_;
  Range later_targets_;
};

std::size_t HavelHakimi::read(std::span<Edge> out) {
  std::size_t size = 0;
  while (size < out.size()) {
    const Range targets = next_targets(out.size() - size);
    const std::size_t count = targets.end - targets.begin;
    if (count == 0) break;
    const Edge edge = make_arc(next_node_ - 1, targets.begin);
    for (std::size_t i = 0; i < count; ++i) out[size + i] = edge + i;
    size += count;
  }
  return size;
}

void HavelHakimi::skip(Count edges) {
  while (edges > 0) {
    const Range targets = next_targets(edges);
    edges -= targets.end - targets.begin;
  }
}

/// Of the node before `next_node_`. They are none only at the end.
HavelHakimi::Range HavelHakimi::next_targets(Count most) {
  while (targets_.begin == targets_.end) {
    targets_ = std::exchange(later_targets_, {});
    if (targets_.begin == targets_.end && !connect_next_node()) return {};
  }
  const Node begin = targets_.begin;
  targets_.begin += static_cast<Node>(std::min<Count>(targets_.end - begin, most));
  return {begin, targets_.begin};
}

bool HavelHakimi::connect_next_node() {
  if (groups_.empty() || groups_.back().value == 0) return false;
  Degree wanted = groups_.back().value;
  if (--groups_.back().count == 0) groups_.pop_back();
  ++next_node_;
  targets_ = {next_node_, next_node_};

  std::size_t whole = groups_.size();  // Groups from here on are taken whole.
  for (; whole > 0 && groups_[whole - 1].count <= wanted && groups_[whole - 1].value > 0; --whole) {
    ValueGroup& group = groups_[whole - 1];
    --group.value;
    wanted -= group.count;
    targets_.end += group.count;
  }
  if (wanted == 0) {
    merge_with_lower(whole);
    return true;
  }
  LFRGEN_ALWAYS_ASSERT(whole > 0 && groups_[whole - 1].value > 0);  // The degrees are graphical.
  const std::size_t split = whole - 1;
  const Node end = targets_.end + groups_[split].count;
  later_targets_ = {end - wanted, end};
  groups_[split].count -= wanted;
  const ValueGroup taken{groups_[split].value - 1, wanted};
  merge_with_lower(whole);
  groups_.insert(groups_.begin() + static_cast<std::ptrdiff_t>(split), taken);
  merge_with_lower(split);
  return true;
}

void HavelHakimi::merge_with_lower(std::size_t group) {
  if (group == 0 || group >= groups_.size()) return;
  if (groups_[group].value != groups_[group - 1].value) return;
  groups_[group - 1].count += groups_[group].count;
  groups_.erase(groups_.begin() + static_cast<std::ptrdiff_t>(group));
}

}  // namespace

EdgeStream havel_hakimi(const DegreeSequence& degrees) {
  return {std::make_unique<HavelHakimi>(degrees), degrees.edges()};
}

}  // namespace lfrgen
