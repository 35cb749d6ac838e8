#include "randomization/rewiring/settling.hpp"

#include <array>
#include <cmath>

namespace lfrgen {
namespace {

// Both are part of what a seed means.
constexpr Count kCellsAnEdge = 64;
/// Makes up for the tries that fail because one of their four edges shares a cell.
constexpr double kMoreTries = 1 + 6.0 / kCellsAnEdge;

/// Edges hashed to cells, which know only whether they have none, one or several. That is faster
/// than an exact set, and enough: a switch from two cells of one edge to two empty ones
/// repeats no edge, and its reverse is of the same kind. Each round hashes anew, so that no edge is
/// held for long.
class Cells {
 public:
  enum State : Word { kEmpty = 0, kOne = 1, kSeveral = 3 };

  void fill(std::span<const Edge> edges, Random& random) {
    salt_ = random.next();
    words_.assign(edges.size() * kCellsAnEdge / kInAWord, 0);
    for (const Edge edge : edges) {
      const Count cell = cell_of(edge);
      words_[cell / kInAWord] |= (2 * state(cell) + 1) % 4 << shift_of(cell);
    }
  }

  Count cell_of(Edge edge) const { return scale(mix(edge ^ salt_), words_.size() * kInAWord); }
  Word state(Count cell) const { return words_[cell / kInAWord] >> shift_of(cell) & kSeveral; }
  /// Between empty and one.
  void toggle(Count cell) { words_[cell / kInAWord] ^= kOne << shift_of(cell); }

 private:
  static constexpr Count kInAWord = 32;
  static Count shift_of(Count cell) { return 2 * (cell % kInAWord); }

  Buffer<Word> words_;
  Word salt_ = 0;
};

class Settler {
 public:
  Settler(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden, Random& random)
      : edges_(edges), tile_(tile), forbidden_(forbidden), random_(random) {}

  Count round(Count tries) {
    cells_.fill(edges_, random_);
    Count switches = 0;
    std::array<Try, kTriesAtOnce> all;
    for (Count done = 0; done < tries; done += all.size()) {
      const auto next = std::span(all).first(std::min<Count>(all.size(), tries - done));
      draw(next);
      for (const Try each : next) switches += switch_if_legal(each) ? 1 : 0;
    }
    return switches;
  }

 private:
  static constexpr std::size_t kTriesAtOnce = 32;

  struct Try {
    Edge* one;
    Edge* other;
    bool crosswise;
  };

  /// No draw depends on the edges, so their looks into the rule's tables can overlap.
  void draw(std::span<Try> tries) {
    const auto any = [&] { return &edges_[random_.below(edges_.size())]; };
    std::array<Edge, 2 * kTriesAtOnce> taken;
    Edge* end = taken.data();
    for (Try& each : tries) {
      each = {any(), any(), random_.coin()};
      *end++ = *each.one;
      *end++ = *each.other;
    }
    if (forbidden_) forbidden_.prefetch({taken.data(), end});
  }

  bool switch_if_legal(Try chosen) {
    const auto [a, b] = switched_in(tile_, *chosen.one, *chosen.other, chosen.crosswise);
    const Count from_one = cells_.cell_of(*chosen.one);
    const Count from_other = cells_.cell_of(*chosen.other);
    const Count to_a = cells_.cell_of(a);
    const Count to_b = cells_.cell_of(b);
    if ((cells_.state(from_one) | cells_.state(from_other)) != Cells::kOne ||
        (cells_.state(to_a) | cells_.state(to_b)) != Cells::kEmpty || to_a == to_b ||
        breaks_rule(tile_, forbidden_, a) || breaks_rule(tile_, forbidden_, b)) {
      return false;
    }
    for (const Count cell : {from_one, from_other, to_a, to_b}) cells_.toggle(cell);
    *chosen.one = a;
    *chosen.other = b;
    return true;
  }

  std::span<Edge> edges_;
  Tile tile_;
  const ForbiddenRule& forbidden_;
  Random& random_;
  Cells cells_;
};

}  // namespace

Count settle_tile(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden, double rounds,
                  Random& random) {
  const double whole = std::ceil(rounds);
  const double tries = kMoreTries * rounds * static_cast<double>(edges.size());
  Settler settler(edges, tile, forbidden, random);
  Count switches = 0;
  for (int round = 0; round < whole; ++round)
    switches += settler.round(static_cast<Count>(std::ceil(tries / whole)));
  return switches;
}

}  // namespace lfrgen
