#include "randomization/in_memory/bit_trades.hpp"

#include "core/support/assertions.hpp"
#include "randomization/in_memory/global_switches.hpp"
#include "randomization/in_memory/subsets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "randomization/in_memory/bit_trades.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "randomization/in_memory/bit_rows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {
namespace {

template <class Rows>
HWY_INLINE void trade_in_passes(Rows& rows, Node heavy, unsigned passes, Random& random) {
  Subsets subsets(Seed(random.next()));
  Draws draws(Seed(random.next()));
  const unsigned first_pass = draws.below(4U);
  for (unsigned pass = first_pass; pass < first_pass + passes; ++pass) {
    for (Node node = 1; node < heavy; ++node) {
      // A near partner is among the last 1, 2, 4 or more nodes, and each of these is as likely.
      const Node among = (node + pass) % 4 == 0
                             ? std::min(node, Node{1} << draws.below(std::bit_width(node)))
                             : node;
      rows.trade(node - 1 - draws.below(among), node, subsets);
    }
  }
}

/// While it trades, an edge between two heavy nodes is marked in both their rows.
class HeavyRows {
 public:
  HeavyRows(const DegreeSequence& degrees, const ForbiddenRule& forbidden, CellTable& table,
            Node heavy)
      : degrees_(degrees),
        forbidden_(forbidden),
        rows_(table.words()),
        row_words_(table.row_words()),
        heavy_(heavy),
        heavy_words_(static_cast<Index>(divide_up(heavy, 64))),
        moved_(row_words_),
        dealt_(row_words_ + 2, 0),
        columns_(std::min(row_words_, Columns::kMostWords)) {
    for (Node node = 0; node < heavy; ++node) {
      for (Index i = 0; i <= node / 64; ++i) row(node)[i] &= ~before(node, i);
    }
    for (Node node = heavy; node-- > 0;) {
      Word* const column = rows_ + node / 64;
      const std::size_t stride = row_words_;
      for (const Node other : columns_.of(row(node), node, heavy))
        column[other * stride] |= bit_of(node);
    }
  }

  // Few of a node's neighbours lie beyond as many words as it has neighbours, and the global
  // switches move those.
  HWY_INLINE void trade(Node one, Node other, Subsets& subsets) {
    Word* const a = row(one);
    Word* const b = row(other);
    const Index words = std::clamp(degrees_[other], heavy_words_, row_words_);
    Word* const pool = moved_.data();
    for (Index i = 0; i < words; ++i) pool[i] = a[i] ^ b[i];
    pool[one / 64] &= ~bit_of(one);
    pool[other / 64] &= ~bit_of(other);
    if (forbidden_) keep_rule(one, other, words);
    if (!deal(a, b, words, subsets)) return;
    Word* const of_one = rows_ + one / 64;
    Word* const of_other = rows_ + other / 64;
    const std::size_t stride = row_words_;
    for (const Node neighbour : columns_.of(moved_.data(), 0, heavy_)) {
      of_one[neighbour * stride] ^= bit_of(one);
      of_other[neighbour * stride] ^= bit_of(other);
    }
  }

  /// Writes each edge of a heavy node once, and returns the end.
  Edge* list(Edge* out) {
    for (Node node = 0; node < heavy_; ++node) {
      columns_.for_each(row(node), node, row_words_,
                        [&](Node other) { *out++ = make_arc(node, other); });
    }
    return out;
  }

 private:
  HWY_INLINE Word* row(Node node) const { return rows_ + std::size_t{node} * row_words_; }

  /// Takes the neighbours out of the pool that their new node could not have. That is so whichever
  /// of the two nodes has them, so a trade stays as likely as its reverse.
  void keep_rule(Node one, Node other, Index words) {
    const Word* const a = row(one);
    Word* const pool = moved_.data();
    asked_.clear();
    columns_.for_each(pool, 0, words, [&](Node neighbour) {
      asked_.push_back(
          make_edge((a[neighbour / 64] & bit_of(neighbour)) != 0 ? other : one, neighbour));
    });
    for (const Edge edge : forbidden_.among(asked_)) {
      const Node neighbour =
          first(edge) == one || first(edge) == other ? second(edge) : first(edge);
      pool[neighbour / 64] &= ~bit_of(neighbour);
    }
  }

  /// Deals the pool, which is in `moved_`, out anew, unless none of it can move. That is then left
  /// with those that did.
  HWY_INLINE bool deal(Word* a, Word* b, Index words, Subsets& subsets) {
    Word* const moved = moved_.data();
    Index tradable = 0;
    Index of_a = 0;
    for (Index i = 0; i < words; ++i) {
      tradable += ones_in(moved[i]);
      of_a += ones_in(moved[i] & a[i]);
    }
    if (of_a == 0 || of_a == tradable) return false;
    Word* const dealt = dealt_.data();
    subsets.draw(tradable, of_a, dealt);
    Index at = 0;
    for (Index i = 0; i < words; ++i) {
      const Word pool = moved[i];
      const Word bits = dealt[at / 64] >> at % 64 | dealt[at / 64 + 1] << 1 << (63 - at % 64);
      const Word changed = moved[i] = deposit(bits, pool) ^ (a[i] & pool);
      a[i] ^= changed;
      b[i] ^= changed;
      at += ones_in(pool);
    }
    return true;
  }

  const DegreeSequence& degrees_;
  const ForbiddenRule& forbidden_;
  Word* rows_;
  Index row_words_;
  Node heavy_;
  Index heavy_words_;
  Buffer<Word> moved_;
  Buffer<Word> dealt_;
  Columns columns_;
  Buffer<Edge> asked_;
};

/// The same for a whole graph whose rows are single words. A trade then has hardly a jump.
class WordRows {
 public:
  explicit WordRows(std::span<const Edge> edges, Node nodes) : nodes_(nodes) {
    for (const Edge edge : edges) {
      rows_[first(edge)] |= bit_of(second(edge));
      rows_[second(edge)] |= bit_of(first(edge));
    }
  }

  HWY_INLINE void trade(Node one, Node other, Subsets& subsets) {
    const Word both = bit_of(one) | bit_of(other);
    const Word a = rows_[one];
    const Word b = rows_[other];
    const Word pool = (a ^ b) & ~both;
    Word dealt = 0;
    subsets.draw(ones_in(pool), ones_in(a & pool), &dealt);
    const Word moved = deposit(dealt, pool) ^ (a & pool);
    const hn::CappedTag<Word, 8> d;
    for (std::size_t i = 0; i < nodes_; i += hn::Lanes(d)) {
      const auto is_moved = hn::TestBit(hn::Set(d, moved), hn::Load(d, &kBits[i]));
      hn::Store(hn::Xor(hn::Load(d, &rows_[i]), hn::IfThenElseZero(is_moved, hn::Set(d, both))), d,
                &rows_[i]);
    }
    rows_[one] = a ^ moved;
    rows_[other] = b ^ moved;
  }

  void list(Edge* out) const {
    for (Node node = 0; node < nodes_; ++node) {
      for (Word later = rows_[node] & -bit_of(node); later != 0; later &= later - 1)
        *out++ = make_arc(node, static_cast<Node>(std::countr_zero(later)));
    }
  }

 private:
  alignas(64) static constexpr std::array<Word, 64> kBits = [] {
    std::array<Word, 64> bits{};
    for (std::size_t i = 0; i < bits.size(); ++i) bits[i] = Word{1} << i;
    return bits;
  }();

  alignas(64) std::array<Word, 64> rows_{};
  Node nodes_;
};

/// Moves them to the front, and returns their end.
Edge* keep_light_edges(std::span<Edge> edges, Node heavy) {
  Edge* end = edges.data();
  for (const Edge edge : edges) {
    *end = edge;
    end += first(edge) >= heavy ? 1 : 0;  // A jump would be a coin toss.
  }
  return end;
}

}  // namespace

void trade_long_rows(std::span<Edge> edges, const DegreeSequence& degrees,
                     const ForbiddenRule& forbidden, CellTable& table, Node heavy, unsigned passes,
                     Random& random) {
  HeavyRows rows(degrees, forbidden, table, heavy);
  trade_in_passes(rows, heavy, passes, random);
  const Edge* const end = rows.list(keep_light_edges(edges, heavy));
  LFRGEN_ALWAYS_ASSERT(end == edges.data() + edges.size());
}

void trade_word_rows(std::span<Edge> edges, Node nodes, unsigned passes, Random& random) {
  WordRows rows(edges, nodes);
  trade_in_passes(rows, nodes, passes, random);
  rows.list(edges.data());
}

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lfrgen {

HWY_EXPORT(trade_long_rows);
HWY_EXPORT(trade_word_rows);

void trade_heavy_rows(std::span<Edge> edges, const DegreeSequence& degrees,
                      const ForbiddenRule& forbidden, CellTable& table, Node heavy, unsigned passes,
                      Random& random) {
  LFRGEN_ASSERT(heavy <= table.rows() && heavy <= 1U << 16);
  HWY_DYNAMIC_DISPATCH(trade_long_rows)(edges, degrees, forbidden, table, heavy, passes, random);
}

void trade_all_rows(std::span<Edge> edges, const DegreeSequence& degrees,
                    const ForbiddenRule& forbidden, unsigned passes, Random& random) {
  const Node nodes = degrees.connected();
  if (nodes <= 64 && !forbidden)
    return HWY_DYNAMIC_DISPATCH(trade_word_rows)(edges, nodes, passes, random);
  CellTable table(nodes, nodes, 0);
  mark_in_rows(edges, table);
  trade_heavy_rows(edges, degrees, forbidden, table, nodes, passes, random);
}

}  // namespace lfrgen
#endif
