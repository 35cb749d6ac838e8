#include "havel_hakimi/kleitman_wang.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "core/support/assertions.hpp"

namespace lfrgen {
namespace {

struct Ranks {
  Node begin;
  Node end;

  Node size() const { return end - begin; }
};

/// A set of ranks, as runs that do not touch. The first ranks are in the last run.
class RankSet {
 public:
  Node size() const { return size_; }
  Node first() const { return runs_.back().begin; }
  const std::vector<Ranks>& runs() const { return runs_; }

  void add(Ranks ranks) {
    size_ += ranks.size();
    auto lower = run_from(ranks.begin);
    const bool joins_lower = lower != runs_.end() && lower->end == ranks.begin;
    if (lower != runs_.begin() && lower[-1].begin == ranks.end) {
      lower[-1].begin = joins_lower ? lower->begin : ranks.begin;
      if (joins_lower) runs_.erase(lower);
    } else if (joins_lower) {
      lower->end = ranks.end;
    } else {
      runs_.insert(lower, ranks);
    }
  }

  /// Returns whether it was there.
  bool remove(Node rank) {
    const auto run = run_from(rank);
    if (run == runs_.end() || run->end <= rank) return false;
    const Ranks whole = *run;
    runs_.erase(run);
    size_ -= whole.size();
    if (whole.begin < rank) add({whole.begin, rank});
    if (rank + 1 < whole.end) add({rank + 1, whole.end});
    return true;
  }

  /// As many of the first run as there are, up to `most`.
  Ranks take_first(Node most) {
    Ranks& run = runs_.back();
    const Ranks taken{run.begin, run.begin + std::min(most, run.size())};
    run.begin = taken.end;
    if (run.size() == 0) runs_.pop_back();
    size_ -= taken.size();
    return taken;
  }

 private:
  /// The highest run that does not begin after `rank`.
  std::vector<Ranks>::iterator run_from(Node rank) {
    return std::partition_point(runs_.begin(), runs_.end(),
                                [&](Ranks run) { return run.begin > rank; });
  }

  std::vector<Ranks> runs_;
  Node size_ = 0;
};

class KleitmanWang final : public WordSource {
 public:
  explicit KleitmanWang(const DegreeSequence& degrees)
      : tails_(degrees.groups().begin(), degrees.groups().end()), tail_(degrees.connected()) {
    if (degrees.connected() < degrees.nodes()) tails_.pop_back();
    for (Node rank = 0; const DegreeClass each : degrees.classes()) {
      put(each.in, {rank, rank + each.count});
      rank += each.count;
    }
  }

  std::size_t read(std::span<Edge> out) override {
    std::size_t size = 0;
    while (size < out.size() && (!heads_.empty() || connect_next_tail())) {
      Ranks& run = heads_.back();
      const std::size_t count = std::min<std::size_t>(run.size(), out.size() - size);
      for (std::size_t i = 0; i < count; ++i) out[size + i] = make_arc(tail_, run.begin) + i;
      size += count;
      run.begin += static_cast<Node>(count);
      if (run.size() == 0) heads_.pop_back();
    }
    return size;
  }

 private:
  /// The nodes that lack so many in-arcs.
  struct Level {
    Degree lack;
    RankSet ranks{};
  };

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
    merge_levels(level == 0 ? 0 : level - 1);
    for (const Ranks run : std::span(heads_).subspan(whole_runs)) put(lack, run);
    put(own_lack_, {tail_, tail_ + 1});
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

  void put(Degree lack, Ranks ranks) {
    if (lack == 0) return;
    auto level = std::partition_point(levels_.begin(), levels_.end(),
                                      [&](const Level& each) { return each.lack < lack; });
    if (level == levels_.end() || level->lack != lack) level = levels_.insert(level, {lack});
    level->ranks.add(ranks);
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
