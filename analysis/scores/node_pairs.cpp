#include "analysis/scores/node_pairs.hpp"

#include <deque>
#include <numeric>

#include "core/support/random.hpp"
#include "core/support/vector_sort.hpp"

namespace lfrgen {
namespace {

Count pairs_among(Count nodes) { return nodes * (nodes - 1) / 2; }

/// Numbers of pairs of nodes, by how many true and how many found communities they share. It is
/// also the polynomial with these coefficients, in x for the truth and y for the found. Sums may
/// wrap around on the way, since each ends below 2^61.
class PairCounts {
 public:
  void add(std::size_t truly, std::size_t found, Count pairs) {
    if (truly >= rows_.size()) rows_.resize(truly + 1);
    if (found >= rows_[truly].size()) rows_[truly].resize(found + 1);
    std::optional<Count>& cell = rows_[truly][found];
    if (!cell) used_.emplace_back(truly, found);
    cell = cell.value_or(0) + pairs;
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const auto& [truly, found] : used_) visit(truly, found, rows_[truly][found].value_or(0));
  }

  /// Adds the pairs of `other`, each with so many more communities.
  void add(const PairCounts& other, std::size_t more_truly, std::size_t more_found) {
    other.for_each([&](std::size_t truly, std::size_t found, Count pairs) {
      add(truly + more_truly, found + more_found, pairs);
    });
  }

  /// Adds `other` times (x - 1), or times (y - 1): its pairs share one more community.
  void add_moved(const PairCounts& other, bool in_truth) {
    other.for_each([&](std::size_t truly, std::size_t found, Count pairs) {
      add(truly, found, -pairs);
      add(truly + (in_truth ? 1 : 0), found + (in_truth ? 0 : 1), pairs);
    });
  }

  void clear() {
    for (const auto& [truly, found] : used_) rows_[truly][found].reset();
    used_.clear();
  }

 private:
  std::vector<std::vector<std::optional<Count>>> rows_;
  /// The cells that are set, which are few even where nodes are in many communities.
  std::vector<std::pair<std::size_t, std::size_t>> used_;
};

/// (agreeing - expected) / (all - expected), in integers of 128 bits.
double corrected_agreement(const PairCounts& counts) {
  Count all = 0;
  Count agreeing = 0;
  std::map<std::size_t, std::pair<Count, Count>> margins;
  counts.for_each([&](std::size_t truly, std::size_t found, Count pairs) {
    all += pairs;
    agreeing += truly == found ? pairs : 0;
    margins[truly].first += pairs;
    margins[found].second += pairs;
  });
  if (agreeing == all) return 1;
  __int128_t by_chance = 0;
  for (const auto& [shared, pairs] : margins) by_chance += __int128_t{pairs.first} * pairs.second;
  return static_cast<double>(static_cast<long double>(__int128_t{all} * agreeing - by_chance) /
                             static_cast<long double>(__int128_t{all} * all - by_chance));
}

/// Nodes that are in the same communities, and those of the communities that are still to be looked
/// at. The found ones are numbered after the true ones.
struct Group {
  const Community* begin;
  Index communities;
  Node nodes;

  std::span<const Community> own() const { return {begin, communities}; }
  /// Leaves the first community behind.
  Group& pass() { return *this = {begin + 1, communities - 1, nodes}; }
};

/// Groups all nodes by a hash of their communities. Equal nodes that a collision keeps apart only
/// cost time.
class Groups {
 public:
  Groups(const Clustering& truth, const Clustering& found, Count seats)
      : truth_(truth), found_(found) {
    Buffer<Word> by_hash(truth.nodes());
    for (Node node = 0; node < truth.nodes(); ++node) {
      Word hash = 0;
      for_each_community(node, [&](Community own) { hash = (hash + own + 1) * kGoldenRatio; });
      by_hash[node] = make_word(upper(hash), node);
    }
    vector_sort(by_hash);
    communities_.reserve(seats);
    all.reserve(truth.nodes());
    for (std::size_t i = 0; i < by_hash.size(); ++i) {
      const Node ahead = lower(by_hash[std::min(i + kAhead, by_hash.size() - 1)]);
      truth.memberships().prefetch(ahead);
      found.memberships().prefetch(ahead);
      add(lower(by_hash[i]));
    }
  }

  Buffer<Group> all;

 private:
  static constexpr std::size_t kAhead = 16;

  template <class Visit>
  void for_each_community(Node node, const Visit& visit) const {
    for (const Community own : truth_.memberships().of(node)) visit(own);
    for (const Community own : found_.memberships().of(node))
      visit(static_cast<Community>(truth_.sizes().size() + own));
  }

  void add(Node node) {
    const std::size_t before = communities_.size();
    for_each_community(node, [&](Community own) { communities_.push_back(own); });
    const Group own{communities_.data() + before, static_cast<Index>(communities_.size() - before),
                    1};
    if (all.empty() || !std::ranges::equal(all.back().own(), own.own())) return all.push_back(own);
    ++all.back().nodes;
    communities_.resize(before);
  }

  const Clustering& truth_;
  const Clustering& found_;
  Buffer<Community> communities_;
};

/// Counts pairs by inclusion and exclusion. All pairs start out as sharing nothing. Those within
/// each community then move up by one, from where the later communities alone would put them, and
/// that is the same problem on the community's members.
class PairCounter {
 public:
  PairCounter(Community true_communities, const Progress& progress)
      : true_communities_(true_communities), progress_(progress) {}

  /// The result is valid until the next call at this depth.
  const PairCounts& count(std::span<Group> groups, std::size_t depth = 0) {
    if (depth == levels_.size()) levels_.emplace_back();
    Level& level = levels_[depth];
    level.counts.clear();
    progress_.check_at(++steps_);
    if (groups.size() <= kFewGroups) {
      compare_few(groups, level.counts);
      return level.counts;
    }
    std::span<const Word> seats = sort_seats(groups, level.seats);
    if (is_dense(seats, groups.size())) {
      groups = without_heavy(groups, level);
      seats = sort_seats(groups, level.seats);
    }
    for (auto seat = seats.begin(); seat != seats.end();) {
      const Community community = upper(*seat);
      level.members.clear();
      for (; seat != seats.end() && upper(*seat) == community; ++seat)
        level.members.push_back(groups[lower(*seat)].pass());
      if (level.members.size() > 1 || level.members.front().nodes > 1)
        level.counts.add_moved(count(level.members, depth + 1), community < true_communities_);
    }
    add_rest(groups, depth);
    return level.counts;
  }

 private:
  static constexpr std::size_t kFewGroups = 6;

  struct Level {
    PairCounts counts;
    /// A community and the index of a group in it, sorted.
    Buffer<Word> seats;
    Buffer<Group> members;
  };

  /// Returns the seats before the first community that has all groups.
  static std::span<const Word> sort_seats(std::span<const Group> groups, Buffer<Word>& seats) {
    const auto add_seats = [](Count sum, const Group& group) { return sum + group.communities; };
    seats.clear();
    seats.reserve(std::accumulate(groups.begin(), groups.end(), Count{0}, add_seats));
    for (Index index = 0; index < groups.size(); ++index) {
      for (const Community community : groups[index].own())
        seats.push_back(make_word(community, index));
    }
    vector_sort(seats);
    for (std::size_t first = 0; first + groups.size() <= seats.size() && !groups.empty(); ++first) {
      if (upper(seats[first]) == upper(seats[first + groups.size() - 1]))
        return std::span(seats).first(first);
    }
    return seats;
  }

  /// Adds all pairs, by the communities that are left. The first of those has all groups, if there
  /// is any, and so takes one step and not two. That keeps nested communities cheap.
  void add_rest(std::span<Group> groups, std::size_t depth) {
    std::array<std::size_t, 2> passed{};
    const auto starts_alike = [&](const Group& group) {
      return group.communities > 0 && *group.begin == *groups.front().begin;
    };
    while (!groups.empty() && std::all_of(groups.begin(), groups.end(), starts_alike)) {
      ++passed[*groups.front().begin < true_communities_ ? 0 : 1];
      for (Group& group : groups) group.pass();
    }
    PairCounts& counts = levels_[depth].counts;
    if (passed[0] + passed[1] > 0)
      return counts.add(count(groups, depth + 1), passed[0], passed[1]);
    const auto add_nodes = [](Count sum, const Group& group) { return sum + group.nodes; };
    counts.add(0, 0,
               pairs_among(std::accumulate(groups.begin(), groups.end(), Count{0}, add_nodes)));
  }

  /// Whether a pair of groups shares more than two communities on average. Going on could then
  /// take exponential time.
  static bool is_dense(std::span<const Word> seats, Count groups) {
    double pairs = 0;
    for (std::size_t begin = 0, end = 0; begin < seats.size(); begin = end) {
      while (end < seats.size() && upper(seats[end]) == upper(seats[begin])) ++end;
      pairs += static_cast<double>(pairs_among(end - begin));
    }
    return pairs > 2 * static_cast<double>(pairs_among(groups));
  }

  /// Counts the pairs of each group that has more subsets of communities than there are groups.
  /// Returns the others.
  std::span<Group> without_heavy(std::span<Group> groups, Level& level) {
    const auto is_heavy = [&](const Group& group) {
      return group.communities >= static_cast<Index>(std::bit_width(groups.size()));
    };
    const auto heavy = static_cast<std::size_t>(
        std::partition(groups.begin(), groups.end(), is_heavy) - groups.begin());
    if (heavy > 0) sort_seats(groups, level.seats);
    shared_.assign(heavy > 0 ? groups.size() : 0, 0);
    for (Index index = 0; index < heavy; ++index) compare_with_later(groups, index, level);
    return groups.subspan(heavy);
  }

  /// Goes through the later members of each of its communities, and then through all later groups.
  void compare_with_later(std::span<const Group> groups, Index index, Level& level) {
    for (const Community community : groups[index].own()) {
      const Word one = community < true_communities_ ? make_word(1, 0) : 1;
      auto seat =
          std::lower_bound(level.seats.begin(), level.seats.end(), make_word(community, index));
      for (; seat != level.seats.end() && upper(*seat) == community; ++seat)
        shared_[lower(*seat)] += one;
    }
    const Count nodes = groups[index].nodes;
    for (Index other = index; other < groups.size(); ++other) {
      const Word shared = std::exchange(shared_[other], 0);
      level.counts.add(upper(shared), lower(shared),
                       other == index ? pairs_among(nodes) : nodes * groups[other].nodes);
    }
    progress_.check();
  }

  void compare_few(std::span<const Group> groups, PairCounts& counts) const {
    for (std::size_t i = 0; i < groups.size(); ++i) {
      const Group& one = groups[i];
      if (one.nodes > 1) add_shared(one, one, pairs_among(one.nodes), counts);
      for (const Group& other : groups.subspan(i + 1))
        add_shared(one, other, Count{one.nodes} * other.nodes, counts);
    }
  }

  void add_shared(const Group& one, const Group& other, Count pairs, PairCounts& counts) const {
    std::size_t shared = 0;
    std::size_t truly = 0;
    for (Index i = 0, j = 0; i < one.communities && j < other.communities;) {
      const Community a = one.begin[i];
      const Community b = other.begin[j];
      shared += a == b ? 1 : 0;
      truly += (a == b) & (a < true_communities_) ? 1 : 0;
      i += a <= b ? 1 : 0;
      j += b <= a ? 1 : 0;
    }
    counts.add(truly, shared - truly, pairs);
  }

  Community true_communities_;
  const Progress& progress_;
  std::deque<Level> levels_;
  /// For each group: the true and the found communities that it shares with the one being compared.
  Buffer<Word> shared_;
  Count steps_ = 0;
};

Count seats_of(const Clustering& clustering) {
  return std::accumulate(clustering.sizes().begin(), clustering.sizes().end(), Count{0});
}

}  // namespace

double adjusted_rand_index(const TableSizes& table) {
  const Count truly = sum_over(table.truth, pairs_among);
  const Count found = sum_over(table.found, pairs_among);
  const Count both = sum_over(table.cells, pairs_among);
  PairCounts counts;
  counts.add(0, 0, pairs_among(table.nodes) - truly - found + both);
  counts.add(1, 0, truly - both);
  counts.add(0, 1, found - both);
  counts.add(1, 1, both);
  return corrected_agreement(counts);
}

double omega_index(const Clustering& truth, const Clustering& found, const Progress& progress) {
  Groups groups(truth, found, seats_of(truth) + seats_of(found));
  PairCounter counter(static_cast<Community>(truth.sizes().size()), progress);
  return corrected_agreement(counter.count(groups.all));
}

// The level at depth d has a member and its seats only for a node in d communities or more, and
// never more members than the largest community.
std::size_t memory_for_omega(const Clustering& truth, const Clustering& found) {
  Count largest = 0;
  for (const Clustering* each : {&truth, &found}) {
    for (const Node size : each->sizes()) largest = std::max<Count>(largest, size);
  }
  std::vector<Count> nodes_with;
  for (Node node = 0; node < truth.nodes(); ++node) {
    const std::size_t own =
        truth.memberships().of(node).size() + found.memberships().of(node).size();
    if (own >= nodes_with.size()) nodes_with.resize(own + 1, 0);
    ++nodes_with[own];
  }
  const Count seats = seats_of(truth) + seats_of(found);
  std::size_t bytes =
      (sizeof(Group) + sizeof(Word)) * truth.nodes() + (sizeof(Community) + sizeof(Word)) * seats;
  Count deeper_nodes = 0;
  Count deeper_seats = 0;
  for (std::size_t depth = nodes_with.size(); depth-- > 1;) {
    deeper_seats += deeper_nodes;
    deeper_nodes += nodes_with[depth];
    bytes += 2 * sizeof(Group) * std::min(largest, deeper_nodes) +
             sizeof(Word) * std::min(largest * (nodes_with.size() - depth), deeper_seats);
  }
  return bytes;
}

}  // namespace lfrgen
