#include "havel_hakimi/kleitman_wang.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "core/support/assertions.hpp"

namespace lfrgen {
namespace {

struct Ranks {
  Node begin;
  Node end;

  Node size() const { return end - begin; }
};

/// A set of ranks, as runs that do not touch. Many are added between two looks at it, so they are
/// merged in only then.
class RankSet {
 public:
  Node size() const { return size_; }
  Node first() { return runs().back().begin; }

  /// The first ranks are in the last run.
  const std::vector<Ranks>& runs() {
    if (!added_.empty()) merge_added();
    return runs_;
  }

  void add(Ranks ranks) {
    size_ += ranks.size();
    if (!added_.empty() && added_.back().end == ranks.begin) {
      added_.back().end = ranks.end;
    } else if (ranks.size() > 0) {
      added_.push_back(ranks);
    }
  }

  /// Returns whether it was there.
  bool remove(Node rank) {
    const auto run = run_from(rank, runs());
    if (run == runs_.end() || run->end <= rank) return false;
    const Ranks whole = *run;
    runs_.erase(run);
    size_ -= whole.size();
    add({whole.begin, rank});
    add({rank + 1, whole.end});
    return true;
  }

  /// As many of the first run as there are, up to `most`.
  Ranks take_first(Node most) {
    const Ranks taken{first(), first() + std::min(most, runs().back().size())};
    runs_.back().begin = taken.end;
    if (runs_.back().size() == 0) runs_.pop_back();
    size_ -= taken.size();
    return taken;
  }

 private:
  /// The highest run that does not begin after `rank`.
  static std::vector<Ranks>::const_iterator run_from(Node rank, const std::vector<Ranks>& runs) {
    return std::partition_point(runs.begin(), runs.end(),
                                [&](Ranks run) { return run.begin > rank; });
  }

  void merge_added() {
    const auto is_higher = [](Ranks a, Ranks b) { return a.begin > b.begin; };
    std::reverse(added_.begin(), added_.end());  // Most come in increasing order.
    if (!std::is_sorted(added_.begin(), added_.end(), is_higher))
      std::stable_sort(added_.begin(), added_.end(), is_higher);
    const auto untouched = run_from(added_.front().end, runs_) - runs_.begin();
    const auto middle = runs_.insert(runs_.end(), added_.begin(), added_.end());
    added_.clear();
    auto kept = runs_.begin() + untouched;
    std::inplace_merge(kept, middle, runs_.end(), is_higher);
    for (auto run = kept + 1; run != runs_.end(); ++run) {
      if (run->end == kept->begin) {
        kept->begin = run->begin;
      } else {
        *++kept = *run;
      }
    }
    runs_.erase(kept + 1, runs_.end());
  }

  std::vector<Ranks> runs_;
  std::vector<Ranks> added_;
  Node size_ = 0;
};

class KleitmanWang final : public WordSource {
 public:
  explicit KleitmanWang(const DegreeSequence& degrees)
      : tails_(degrees.groups().begin(), degrees.groups().end()), tail_(degrees.connected()) {
    if (degrees.connected() < degrees.nodes()) tails_.pop_back();
    for (Node rank = 0; const DegreeClass each : degrees.classes()) {
      if (each.in > 0) put(each.in, std::array{Ranks{rank, rank + each.count}}, 0);
      rank += each.count;
    }
  }

  std::size_t read(std::span<Edge> out) override {
    std::size_t size = 0;
    while (size < out.size() && (!heads_.empty() || connect_next_tail())) {
      const Ranks run = take_heads(out.size() - size);
      for (std::size_t i = 0; i < run.size(); ++i) out[size + i] = make_arc(tail_, run.begin) + i;
      size += run.size();
    }
    return size;
  }

  void skip(Count arcs) override {
    while (arcs > 0 && (!heads_.empty() || connect_next_tail())) arcs -= take_heads(arcs).size();
  }

 private:
  /// The nodes that lack so many in-arcs.
  struct Level {
    Degree lack;
    RankSet ranks{};
  };

  Ranks take_heads(Count most) {
    Ranks& run = heads_.back();
    const Ranks taken{run.begin, run.begin + static_cast<Node>(std::min<Count>(run.size(), most))};
    run.begin = taken.end;
    if (run.size() == 0) heads_.pop_back();
    return taken;
  }

  bool connect_next_tail() {
    if (tails_.empty()) return false;
    --tail_;
    wanted_ = tails_.back().value;
    if (--tails_.back().count == 0) tails_.pop_back();
    own_lack_ = 0;
    std::size_t level = levels_.size();
    while (wanted_ > 0 && level > 0 && levels_[level - 1].ranks.size() <= wanted_)
      take_whole(levels_[--level]);
    const std::size_t whole_runs = heads_.size();
    LFRGEN_ALWAYS_ASSERT(wanted_ == 0 || level > 0);  // The degrees have a graph.
    const Degree lack = wanted_ > 0 ? take_part(levels_[--level]) : 0;
    const std::size_t untouched = level == 0 ? 0 : level - 1;
    merge_levels(untouched);
    if (lack > 0) put(lack, std::span(heads_).subspan(whole_runs), untouched);
    if (own_lack_ > 0) put(own_lack_, std::array{Ranks{tail_, tail_ + 1}}, untouched);
    return true;
  }

  // Both take the tail out of its level if it is in the way, since it cannot be its own head.
  void take_whole(Level& level) {
    if (level.ranks.remove(tail_)) own_lack_ = level.lack;
    heads_.insert(heads_.end(), level.ranks.runs().begin(), level.ranks.runs().end());
    wanted_ -= level.ranks.size();
    --level.lack;
  }

  /// Returns what the taken ranks lack now.
  Degree take_part(Level& level) {
    while (wanted_ > 0) {
      const Node next = level.ranks.first();
      if (next == tail_) {
        level.ranks.take_first(1);
        own_lack_ = level.lack;
        continue;
      }
      heads_.push_back(
          level.ranks.take_first(next < tail_ ? std::min(wanted_, tail_ - next) : wanted_));
      wanted_ -= heads_.back().size();
    }
    return level.lack - 1;
  }

  /// Joins the levels from `from` on that have become equal, and drops those that are done.
  void merge_levels(std::size_t from) {
    std::size_t kept = from;
    for (std::size_t i = from; i < levels_.size(); ++i) {
      Level& level = levels_[i];
      if (level.lack == 0 || level.ranks.size() == 0) continue;
      if (kept > from && levels_[kept - 1].lack == level.lack) {
        for (const Ranks run : level.ranks.runs()) levels_[kept - 1].ranks.add(run);
      } else if (kept++ != i) {
        levels_[kept - 1] = std::move(level);
      }
    }
    levels_.resize(kept);
  }

  /// Into a level from `from` on.
  void put(Degree lack, std::span<const Ranks> runs, std::size_t from) {
    auto level =
        std::partition_point(levels_.begin() + static_cast<std::ptrdiff_t>(from), levels_.end(),
                             [&](const Level& each) { return each.lack < lack; });
    if (level == levels_.end() || level->lack != lack) level = levels_.insert(level, {lack});
    for (const Ranks run : runs) level->ranks.add(run);
  }

  /// The out-degrees before `tail_`.
  std::vector<ValueGroup> tails_;
  /// By increasing lack, so that all changes happen near the end.
  std::vector<Level> levels_;
  Node tail_;
  /// Of that tail: the heads that are yet to be read, and those yet to be found.
  std::vector<Ranks> heads_;
  Degree wanted_ = 0;
  /// Its own lack while it is in no level, and otherwise 0.
  Degree own_lack_ = 0;
};

}  // namespace

EdgeStream kleitman_wang(const DegreeSequence& degrees) {
  return {std::make_unique<KleitmanWang>(degrees), degrees.edges()};
}

}  // namespace lfrgen
