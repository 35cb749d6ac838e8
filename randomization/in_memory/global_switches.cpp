#include "randomization/in_memory/global_switches.hpp"

#include <array>
#include <numeric>

#include "core/support/assertions.hpp"
#include "core/support/opaque.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "randomization/in_memory/global_switches.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// The pairs of edges in a block. It is part of what a seed means.
constexpr std::size_t kPairs = 256;
/// No vector has more lanes, and one 32-bit word has the coins for so many pairs.
constexpr std::size_t kMostLanes = 16;

using Lanes = hn::CappedTag<Index, kMostLanes>;
using Vector = hn::Vec<Lanes>;

template <class T, std::size_t Size = kPairs>
struct alignas(64) Padded : std::array<T, Size + 2 * kMostLanes> {};

static_assert(std::endian::native == std::endian::little);

HWY_INLINE void load_edges(const Edge* edges, Vector& firsts, Vector& seconds) {
  hn::LoadInterleaved2(Lanes(), reinterpret_cast<const Index*>(edges), seconds, firsts);
}

HWY_INLINE void store_edges(Vector firsts, Vector seconds, Edge* edges) {
  hn::StoreInterleaved2(seconds, firsts, Lanes(), reinterpret_cast<Index*>(edges));
}

/// Where a table has its edges, under one choice of the hash function.
class Addresses {
 public:
  Addresses(const CellTable& table, Word salt)
      : rows_(table.rows()),
        row_bits_(64 * table.row_words()),
        first_hashed_(table.first_hashed()),
        shift_(table.hashes() ? static_cast<int>(32 - table.hash_bits()) : 0),
        factors_{upper(salt) | 1, lower(salt) | 1} {}

  HWY_INLINE Vector of(Vector firsts, Vector seconds) const {
    const Lanes d;
    const Vector in_row = hn::Add(hn::Mul(firsts, hn::Set(d, row_bits_)), seconds);
    if (shift_ == 0) return in_row;
    Vector x = hn::Add(hn::Mul(firsts, hn::Set(d, factors_[0])),
                       hn::Mul(seconds, hn::Set(d, factors_[1])));
    x = hn::Mul(hn::Xor(x, hn::ShiftRight<15>(x)), hn::Set(d, 0x85ebca6bU));
    const Vector hashed = hn::Add(hn::ShiftRightSame(x, shift_), hn::Set(d, first_hashed_));
    return hn::IfThenElse(hn::Lt(firsts, hn::Set(d, rows_)), in_row, hashed);
  }

  /// Calls `visit(index, cell)` for each hashed edge and some others, from the last to the first.
  template <class Visit>
  HWY_INLINE void for_each(std::span<const Edge> edges, Visit visit) const {
    Padded<Edge> copy;
    Padded<Index> cells;
    for (std::size_t end = edges.size(); end > 0;) {
      const std::size_t size = std::min(end, kPairs);
      const Edge* from = &edges[end - size];
      if (end + kMostLanes > edges.size()) {
        std::fill_n(std::copy_n(from, size, copy.begin()), kMostLanes, 0);
        from = copy.data();
      }
      Vector latest = hn::Zero(Lanes());
      for (std::size_t i = 0; i < size; i += hn::Lanes(Lanes())) {
        Vector firsts;
        Vector seconds;
        load_edges(from + i, firsts, seconds);
        latest = hn::Max(latest, firsts);
        hn::Store(of(firsts, seconds), Lanes(), &cells[i]);
      }
      end -= size;
      if (hn::AllTrue(Lanes(), hn::Lt(latest, hn::Set(Lanes(), rows_)))) continue;
      for (std::size_t i = size; i-- > 0;) visit(end + i, cells[i]);
    }
  }

 private:
  Node rows_;
  Index row_bits_;
  Index first_hashed_;
  int shift_;
  std::array<Index, 2> factors_;
};

/// Marks the hashed edges anew. Those that share a cell go to the end, and the others are returned.
/// So a switch always frees two cells and takes two free ones, as its reverse does.
std::span<Edge> hash_anew(std::span<Edge> edges, CellTable& table, const Addresses& addresses) {
  table.clear_hashed();
  Word* const words = table.words();
  const Index first_hashed = table.first_hashed();
  Buffer<Index> shared;
  addresses.for_each(edges, [&](std::size_t /*index*/, Index cell) {
    const Word before = std::exchange(words[cell / 64], words[cell / 64] | bit_of(cell));
    if ((cell >= first_hashed) & ((before & bit_of(cell)) != 0)) shared.push_back(cell);
  });
  if (shared.empty()) return edges;
  for (const Index cell : shared) words[cell / 64] &= ~bit_of(cell);
  std::size_t alone = edges.size();
  addresses.for_each(edges, [&](std::size_t index, Index cell) {
    if ((words[cell / 64] & bit_of(cell)) == 0) std::swap(edges[index], edges[--alone]);
  });
  for (const Index cell : shared) words[cell / 64] |= bit_of(cell);
  return edges.first(alone);
}

/// Fisher and Yates, with two generators, since each step of one waits for the last.
void shuffle_edges(std::span<Edge> edges, Random& random) {
  Draws even(Seed(random.next()));
  Draws odd(Seed(random.next()));
  Edge* const all = edges.data();
  std::size_t i = edges.size() % 2;
  for (; i < edges.size(); i += 2) {
    Edge* const one = all + even.below(i + 1);
    Edge* const other = all + odd.below(i + 2);
    std::swap(all[i], *one);
    std::swap(all[i + 1], *other);
  }
}

/// Switches one block at a time. Edge i of its first half meets edge i of the second, and the two
/// go to the places 2i and 2i + 1 in a random order, which is Thorp's shuffle.
class BlockSwitcher {
 public:
  BlockSwitcher(Tile tile, const ForbiddenRule& forbidden, Word* words, Addresses addresses)
      : tile_(tile), forbidden_(forbidden), words_(words), addresses_(addresses) {}

  /// Unless it has kPairs, the block is followed by padding.
  HWY_INLINE void run(Edge* block, std::size_t pairs, Random& random) {
    for (std::size_t i = 0; i * kMostLanes < pairs; ++i) coins_[i] = upper(random.next());
    propose(block, pairs);
    if (forbidden_) apply_rule(pairs);
    decide(pairs);
    write_back(block, pairs);
  }

  Count switches() const { return switches_; }

 private:
  /// One edge of each pair.
  struct Side {
    Padded<Node> firsts;
    Padded<Node> seconds;
    Padded<Index> cells;
  };

  HWY_INLINE void note(Side& side, std::size_t i, Vector firsts, Vector seconds,
                       Vector cells) const {
    hn::Store(firsts, Lanes(), &side.firsts[i]);
    hn::Store(seconds, Lanes(), &side.seconds[i]);
    hn::Store(cells, Lanes(), &side.cells[i]);
  }

  /// The coins of the pairs from `i` on. Each has two, numbered 0 and 1.
  HWY_INLINE auto coins(std::size_t i, Index which) const {
    const Lanes d;
    const Vector bits = hn::Shl(hn::Set(d, 1U << (16 * which + i % kMostLanes)), hn::Iota(d, 0));
    return hn::TestBit(hn::Set(d, coins_[i / kMostLanes]), bits);
  }

  // A switch that cannot be made asks for the cell of one of its own edges, which is never free.
  HWY_INLINE void propose(const Edge* block, std::size_t pairs) {
    const Addresses addresses = addresses_;
    for (std::size_t i = 0; i < pairs; i += hn::Lanes(Lanes())) {
      Vector a;
      Vector b;
      Vector c;
      Vector d;
      load_edges(block + i, a, b);
      load_edges(block + pairs + i, c, d);
      const Vector taken = addresses.of(a, b);
      note(old_[0], i, a, b, taken);
      note(old_[1], i, c, d, addresses.of(c, d));
      if (tile_ == Tile::kInduced) {
        const Vector for_a = hn::IfThenElse(coins(i, 0), c, d);
        const Vector for_b = hn::Xor(hn::Xor(c, d), for_a);
        d = hn::Max(a, for_a);
        a = hn::Min(a, for_a);
        c = hn::Min(b, for_b);
        b = hn::Max(b, for_b);
      }
      const Vector one = addresses.of(a, d);
      const Vector other = addresses.of(c, b);
      const auto fails = hn::Or(hn::Eq(one, other), hn::Or(hn::Eq(a, d), hn::Eq(c, b)));
      note(new_[0], i, a, d, hn::IfThenElse(fails, taken, one));
      note(new_[1], i, c, b, other);
    }
  }

  HWY_INLINE void apply_rule(std::size_t pairs) {
    const Lanes d;
    Padded<Edge> edges;
    Padded<Index> breaks{};
    for (Side& side : new_) {
      for (std::size_t i = 0; i < pairs; i += hn::Lanes(d)) {
        const Vector a = hn::Load(d, &side.firsts[i]);
        const Vector b = hn::Load(d, &side.seconds[i]);
        store_edges(hn::Min(a, b), hn::Max(a, b), &edges[i]);
      }
      forbidden_.mark({edges.data(), pairs}, breaks.data());
      for (std::size_t i = 0; i < pairs; i += hn::Lanes(d)) {
        const auto is_legal = hn::Eq(hn::Load(d, &breaks[i]), hn::Zero(d));
        hn::Store(
            hn::IfThenElse(is_legal, hn::Load(d, &side.cells[i]), hn::Load(d, &old_[0].cells[i])),
            d, &side.cells[i]);
      }
    }
  }

  // Without a jump, which would be a coin toss.
  HWY_INLINE void decide(std::size_t pairs) {
    Word* const words = words_;
#pragma GCC unroll 2
    for (std::size_t i = 0; i < pairs; ++i) {
      const std::array<Word, 4> cells{new_[0].cells[i], new_[1].cells[i], old_[0].cells[i],
                                      old_[1].cells[i]};
      std::array<Word, 4> at;
      for (std::size_t j = 0; j < at.size(); ++j) at[j] = opaque(cells[j] / 64);
      const Word is_made = ~(words[at[0]] >> cells[0] % 64 | words[at[1]] >> cells[1] % 64) & 1;
      for (std::size_t j = 0; j < at.size(); ++j) words[at[j]] ^= is_made << cells[j] % 64;
      made_[i] = static_cast<Index>(is_made);
    }
    std::fill_n(made_.begin() + pairs, kMostLanes, 0);
    switches_ += std::accumulate(made_.begin(), made_.begin() + pairs, Index{0});
  }

  HWY_INLINE void write_back(Edge* block, std::size_t pairs) const {
    const Lanes d;
    for (std::size_t i = 0; i < pairs; i += hn::Lanes(d)) {
      const auto is_kept = hn::Eq(hn::Load(d, &made_[i]), hn::Zero(d));
      const auto now = [&](Padded<Node> Side::*ends, std::size_t side) HWY_ATTR {
        return hn::IfThenElse(is_kept, hn::Load(d, &(old_[side].*ends)[i]),
                              hn::Load(d, &(new_[side].*ends)[i]));
      };
      const Vector a = now(&Side::firsts, 0);
      const Vector b = now(&Side::seconds, 0);
      const Vector c = now(&Side::firsts, 1);
      const Vector e = now(&Side::seconds, 1);
      const auto swaps = coins(i, 1);
      hn::StoreInterleaved4(hn::IfThenElse(swaps, e, b), hn::IfThenElse(swaps, c, a),
                            hn::IfThenElse(swaps, b, e), hn::IfThenElse(swaps, a, c), d,
                            reinterpret_cast<Index*>(block + 2 * i));
    }
  }

  std::array<Side, 2> old_;
  std::array<Side, 2> new_;
  Padded<Index> made_;
  std::array<Index, kPairs / kMostLanes> coins_;
  Tile tile_;
  const ForbiddenRule& forbidden_;
  Word* words_;
  Addresses addresses_;
  Count switches_ = 0;
};

}  // namespace

Count switch_blocks(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden,
                    CellTable& table, unsigned rounds, Random& random) {
  const Addresses addresses(table, random.next());
  if (table.hashes()) edges = hash_anew(edges, table, addresses);
  shuffle_edges(edges, random);
  const std::span<Edge> whole = edges.first(edges.size() - edges.size() % (2 * kPairs));
  const std::span<Edge> rest = edges.subspan(whole.size() + edges.size() % 2);
  Padded<Edge, 2 * kPairs> last;
  std::fill_n(std::copy(rest.begin(), rest.end(), last.begin()), 2 * kMostLanes, 0);
  BlockSwitcher switcher(tile, forbidden, table.words(), addresses);
  for (unsigned i = 0; i < rounds; ++i) {
    for (std::size_t at = 0; at < whole.size(); at += 2 * kPairs)
      switcher.run(&whole[at], kPairs, random);
    if (rest.empty()) continue;
    switcher.run(last.data(), rest.size() / 2, random);
    // The edge without a partner takes turns with the others.
    if (edges.size() % 2 == 1) std::swap(edges[whole.size()], last[random.below(rest.size())]);
  }
  std::copy_n(last.begin(), rest.size(), rest.begin());
  return switcher.switches();
}

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lfrgen {

HWY_EXPORT(switch_blocks);

void mark_in_rows(std::span<const Edge> edges, CellTable& table) {
  for (const Edge edge : edges) {
    if (first(edge) < table.rows())
      table.row(first(edge))[second(edge) / 64] |= bit_of(second(edge));
  }
}

Count switch_for_epoch(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden,
                       CellTable& table, unsigned rounds, Random& random) {
  LFRGEN_ASSERT(tile != Tile::kArcs || !forbidden);
  return HWY_DYNAMIC_DISPATCH(switch_blocks)(edges, tile, forbidden, table, rounds, random);
}

Count switch_globally(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden,
                      CellTable& table, unsigned rounds, Random& random) {
  // A hashed epoch leaves one edge in 32 in place, so five are enough for any graph that is quick
  // to mix, and a slow one has more.
  const auto epochs = static_cast<unsigned>(std::max(
      divide_up(rounds, 6), table.hashes() ? std::min<Count>(divide_up(rounds, 2), 5) : 0));
  Count switches = 0;
  for (unsigned left = epochs; left > 0; --left) {
    const unsigned some = rounds / left;
    switches += switch_for_epoch(edges, tile, forbidden, table, some, random);
    rounds -= some;
  }
  return switches;
}

Count switch_globally(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden,
                      unsigned rounds, Random& random) {
  if (rounds == 0 || edges.size() < 2) return 0;
  CellTable table(0, 0, edges.size());
  return switch_globally(edges, tile, forbidden, table, rounds, random);
}

}  // namespace lfrgen
#endif
