#include "sbm/corrected/matching.hpp"

#include <numeric>

#include "core/graph/edge_set.hpp"

namespace lfrgen {
namespace {

/// Edge i has its ends in the *slots* 2 i and 2 i + 1, an arc's tail first. Each slot belongs to a
/// port for good, so exchanging the nodes in two slots of one port keeps all degrees and counts.
class Matching {
 public:
  Matching(const BlockPlan& plan, Seed seed, const Progress& progress)
      : plan_(plan), random_(seed), progress_(progress) {}

  Buffer<Edge> run() {
    assign_ports();
    fill_slots();
    repair();
    present_ = EdgeSet();
    release(slots_);
    Buffer<Edge> edges(ends_.size() / 2);
    for (Count i = 0; i < edges.size(); ++i) edges[i] = edge_at(i);
    return edges;
  }

 private:
  /// At first each slot holds its port.
  void assign_ports() {
    ends_.reserve(2 * plan_.edges());
    if (plan_.counts.is_open) pair_open_ends();
    for (const Cell cell : plan_.counts.cells) {
      const std::array<Index, 2> ports = plan_.ports.of(cell);
      for (auto left = static_cast<Count>(cell.value); left > 0; --left)
        ends_.insert(ends_.end(), ports.begin(), ports.end());
    }
  }

  void pair_open_ends() {
    const Ports& ports = plan_.ports;
    for (Index port = 0; port < ports.size(); ++port)
      ends_.insert(ends_.end(), static_cast<Count>(plan_.counts.leaving(ports, port)), port);
    const Count edges = ends_.size() / 2;
    if (ports.has_arcs()) {
      const Buffer<Index> sides = ends_;
      for (Count i = 0; i < 2 * edges; ++i) ends_[i] = sides[i / 2 + i % 2 * edges];
      for (Count i = 1; i < edges; ++i) std::swap(ends_[2 * i], ends_[2 * random_.below(i + 1)]);
    } else {
      shuffle(std::span(ends_), random_);
    }
    // No block has more than half of the ends, so a pair without it is always left.
    for (Count i = 0; i < edges; ++i) {
      const Community block = ports.block_of(ends_[2 * i]);
      for (Count tries = 1; ports.block_of(ends_[2 * i + 1]) == block; ++tries) {
        progress_.check_at(tries);
        const Count other = random_.below(edges);
        if (ports.block_of(ends_[2 * other]) != block &&
            ports.block_of(ends_[2 * other + 1]) != block)
          std::swap(ends_[2 * i + 1], ends_[2 * other + 1]);
      }
    }
    for (unsigned sweep = 0; sweep < kSweeps; ++sweep) switch_open_pairs();
  }

  /// Parting a block from itself favours the pairs of a large block with a small one, and the
  /// trades that follow keep the count of every pair. These switches make the pairing uniform.
  void switch_open_pairs() {
    const Ports& ports = plan_.ports;
    const auto are_apart = [&](Count one, Count other) {
      return ports.block_of(ends_[one]) != ports.block_of(ends_[other]);
    };
    for (Count slot = 1; slot < ends_.size(); slot += 2) {
      progress_.check_at(slot / 2);
      const Count other = random_.below(ends_.size()) | (ports.has_arcs() ? 1 : 0);
      if (are_apart(slot ^ 1, other) && are_apart(other ^ 1, slot))
        std::swap(ends_[slot], ends_[other]);
    }
  }

  void fill_slots() {
    const Ports& ports = plan_.ports;
    offsets_.assign(1, 0);
    for (Index port = 0; port < ports.size(); ++port)
      offsets_.push_back(offsets_.back() + static_cast<Count>(ports[port].ends));
    slots_.resize(ends_.size());
    Buffer<Count> next = offsets_;
    for (Count slot = 0; slot < ends_.size(); ++slot) slots_[next[ends_[slot]]++] = slot;
    for (Index port = 0; port < ports.size(); ++port) {
      progress_.check();
      shuffle(slots_of(port), random_);
      auto slot = slots_of(port).begin();
      Node node = plan_.sizes->first(ports.block_of(port));
      for (const Degree degree : degrees_at(port, std::as_const(*plan_.degrees), *plan_.sizes)) {
        for (Degree left = degree; left > 0; --left) ends_[*slot++] = node;
        ++node;
      }
    }
  }

  std::span<Count> slots_of(Index port) {
    return std::span(slots_).subspan(offsets_[port], offsets_[port + 1] - offsets_[port]);
  }
  Edge edge_at(Count i) const {
    return plan_.ports.has_arcs() ? make_arc(ends_[2 * i], ends_[2 * i + 1])
                                  : make_edge(ends_[2 * i], ends_[2 * i + 1]);
  }
  Index port_at(Count slot) const {
    const Community block = plan_.sizes->block_of(ends_[slot]);
    return slot % 2 == 0 ? block : plan_.ports.of_heads(block);
  }

  /// An edge is in the set unless it is a suspect. Returns whether it is legal, and so went in.
  bool admit(Count i) {
    const Edge edge = edge_at(i);
    const bool is_legal = !is_loop(edge) && present_.insert_new(edge);
    is_suspect_[i] = is_legal ? 0 : 1;
    return is_legal;
  }

  void repair() {
    const Count edges = ends_.size() / 2;
    present_.reset(edges);
    is_suspect_.resize(edges);
    for (Count i = 0; i < edges; ++i) {
      progress_.check_at(i);
      if (!admit(i)) suspects_.push_back(i);
    }
    const Count patience = 1'000'000 + 10 * edges;
    Count fewest = suspects_.size();
    for (Count idle = 1; !suspects_.empty(); ++idle) {
      progress_.check_at(idle);
      if (idle > patience) {
        throw BadDraw{
            fmt::format("no simple graph was found with these degrees and these numbers of "
                        "edges between the blocks: {} loops or repeated edges stay",
                        fewest)};
      }
      try_exchange(random_.below(suspects_.size()), idle > 64);
      if (suspects_.size() < fewest) {
        fewest = suspects_.size();
        idle = 0;
      }
    }
  }

  /// If it `may_wander`, it also takes an exchange that makes one illegal edge for another, and
  /// rarely one that makes two.
  void try_exchange(std::size_t pick, bool may_wander) {
    const Count edge = suspects_[pick];
    if (is_suspect_[edge] == 0 || admit(edge)) return drop(pick);
    const Count slot = 2 * edge + (random_.coin() ? 1 : 0);
    const std::span<Count> others = slots_of(port_at(slot));
    const Count other_slot = others[random_.below(others.size())];
    const Count other = other_slot / 2;
    if (other == edge) return;
    const bool was_legal = is_suspect_[other] == 0;
    if (was_legal) present_.erase(edge_at(other));
    std::swap(ends_[slot], ends_[other_slot]);
    const bool is_legal = admit(edge);
    const bool is_other_legal = admit(other);
    const int gain = (is_legal ? 1 : 0) + (is_other_legal ? 1 : 0) - (was_legal ? 1 : 0);
    if (gain > 0 || (may_wander && (gain == 0 || random_.below(kRarely) == 0))) {
      if (is_legal) drop(pick);
      if (was_legal && !is_other_legal) suspects_.push_back(other);
      return;
    }
    if (is_legal) present_.erase(edge_at(edge));
    if (is_other_legal) present_.erase(edge_at(other));
    std::swap(ends_[slot], ends_[other_slot]);
    is_suspect_[edge] = 1;
    is_suspect_[other] = was_legal && admit(other) ? 0 : 1;
  }

  void drop(std::size_t pick) {
    suspects_[pick] = suspects_.back();
    suspects_.pop_back();
  }

  static constexpr Count kRarely = 4096;
  static constexpr unsigned kSweeps = 24;

  const BlockPlan& plan_;
  Random random_;
  const Progress& progress_;
  /// By slot.
  Buffer<Node> ends_;
  /// The slots of each port, side by side.
  Buffer<Count> slots_;
  Buffer<Count> offsets_;
  EdgeSet present_;
  Buffer<char> is_suspect_;
  /// It has every suspect, and may have edges that have become legal.
  Buffer<Count> suspects_;
};

}  // namespace

Buffer<Edge> matched_graph(const BlockPlan& plan, Seed seed, const Progress& progress) {
  return Matching(plan, seed, progress).run();
}

std::size_t memory_for_matching(Count edges) { return 29 * edges + EdgeSet::memory_for(edges); }

}  // namespace lfrgen
