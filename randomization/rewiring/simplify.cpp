#include "randomization/rewiring/simplify.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "core/graph/edge_set.hpp"
#include "core/support/opaque.hpp"

namespace lfrgen {
namespace {

/// For one edge. It is part of what a seed means.
constexpr unsigned kTries = 1024;
/// After so many failures the tile has no room, and the search would only waste time.
constexpr std::size_t kMostFailures = 64;

/// A set of edges as a matrix of bits, with the members of EdgeSet that are needed here.
class EdgeMatrix {
 public:
  explicit EdgeMatrix(Node nodes) : stride_(divide_up(nodes, 64)), words_(stride_ * nodes, 0) {}
  static std::size_t memory_for(Node nodes) { return sizeof(Word) * divide_up(nodes, 64) * nodes; }

  bool contains(Edge edge) const { return (words_[index(edge)] & bit(edge)) != 0; }
  bool insert_new(Edge edge) {
    Word& word = words_[index(edge)];
    return (std::exchange(word, word | bit(edge)) & bit(edge)) == 0;
  }
  void erase(Edge edge) { words_[index(edge)] &= ~bit(edge); }

 private:
  std::size_t index(Edge edge) const { return first(edge) * stride_ + second(edge) / 64; }
  static Word bit(Edge edge) { return Word{1} << second(edge) % 64; }

  std::size_t stride_;
  Buffer<Word> words_;
};

/// A bit for each hash of an edge. It takes a forbidden edge, and any other with the hash of a
/// member, for a member.
class HashedEdges {
 public:
  HashedEdges(Count edges, const ForbiddenRule& forbidden)
      : words_(edges * kBitsAnEdge / 64 + 64, 0), forbidden_(forbidden) {}

  bool contains(Edge edge) const {
    const Word hash = mix(edge);
    return (words_[scale(hash, words_.size())] >> hash % 64 & 1) != 0 || forbidden_(edge);
  }
  bool insert_new(Edge edge) {
    const Word hash = mix(edge);
    Word& word = words_[scale(hash, words_.size())];
    return (std::exchange(word, word | Word{1} << hash % 64) >> hash % 64 & 1) == 0;
  }
  void erase(Edge edge) {
    const Word hash = mix(edge);
    words_[scale(hash, words_.size())] &= ~(Word{1} << hash % 64);
  }

 private:
  /// It is part of what a seed means.
  static constexpr Count kBitsAnEdge = 32;

  Buffer<Word> words_;
  const ForbiddenRule& forbidden_;
};

/// Keeps the legal edges at the front, and in `present`. That may hold loops too.
template <Tile Kind, class Set>
class Simplifier {
 public:
  Simplifier(std::span<Edge> edges, Set present, Seed seed)
      : edges_(edges), present_(std::move(present)), draws_(seed), ahead_(draws_.after(8)) {}

  std::span<const Edge> run() {
    sort_out();
    std::size_t end = edges_.size();
    while (legal_ < end && edges_.size() - end < kMostFailures) {
      if (place(edges_[legal_])) {
        ++legal_;
      } else {
        std::swap(edges_[legal_], edges_[--end]);
      }
    }
    return edges_.subspan(legal_);
  }

 private:
  static bool is_real(Edge edge) { return Kind == Tile::kBipartite || !is_loop(edge); }
  bool is_free(Edge edge) const { return is_real(edge) & !present_.contains(edge); }

  // Without a jump, which would be a coin toss where many edges repeat. A load has to wait for an
  // earlier store whose address is still unknown, so the edges move only after a whole step.
  void sort_out() {
    constexpr std::size_t kStep = 256;
    std::array<Edge, kStep + 2> step{};
    std::array<bool, kStep> is_legal;
    for (std::size_t at = 0; at < edges_.size(); at += kStep) {
      const std::size_t size = std::min(kStep, edges_.size() - at);
      std::copy_n(&edges_[at], size, step.begin());
      Edge next = step[0];
      for (std::size_t i = 0; i < size; ++i) {
        const Edge edge = std::exchange(next, opaque(step[i + 1]));
        is_legal[i] = is_real(edge) & present_.insert_new(edge);
      }
      if (legal_ == at && std::memchr(is_legal.data(), 0, size) == nullptr) {
        legal_ += size;  // In a sparse graph nothing has to move.
        continue;
      }
      Edge* next_legal = edges_.data() + legal_;
      for (std::size_t i = 0; i < size; ++i) {
        edges_[at + i] = *next_legal;
        *next_legal = step[i];
        next_legal += is_legal[i];
      }
      legal_ = static_cast<std::size_t>(next_legal - edges_.data());
    }
  }

  bool place(Edge& illegal) {
    if (is_real(illegal) && present_.insert_new(illegal)) return true;  // Its twin has moved.
    for (unsigned tries = 0; tries < kTries && legal_ > 0; ++tries) {
      __builtin_prefetch(&edges_[ahead_.below(legal_)]);
      const std::size_t drawn = draws_.below(2 * legal_);
      Edge& partner = edges_[drawn / 2];
      const auto [one, other] = switched_in(Kind, illegal, partner, drawn % 2 == 1);
      if (!(is_free(one) & is_free(other) & (one != other))) continue;
      present_.erase(partner);
      present_.insert_new(partner = one);
      present_.insert_new(illegal = other);
      return true;
    }
    return false;
  }

  std::span<Edge> edges_;
  std::size_t legal_ = 0;
  Set present_;
  Draws draws_;
  /// A few draws further, to ask for the partners in time.
  Draws ahead_;
};

/// Most tiles of a sparse graph are simple as they come, which a Bloom filter with a word for each
/// edge shows faster than a hash table. About one edge in 10,000 has to be compared with the
/// others.
bool is_simple(std::span<const Edge> edges, Tile tile) {
  if (tile != Tile::kBipartite && std::any_of(edges.begin(), edges.end(), is_loop)) return false;
  Buffer<Word> filter(edges.size(), 0);
  bool repeats = false;
  in_steps<8>(edges.size(), [&](auto step, std::size_t begin) {
    if (repeats) return;
    std::array<Word, step> hashes;
    for (std::size_t i = 0; i < step; ++i) hashes[i] = opaque(mix(edges[begin + i]));
    for (std::size_t i = 0; i < step; ++i) {
      const Word hash = hashes[i];
      const Word bits =
          Word{1} << hash % 64 | Word{1} << hash / 64 % 64 | Word{1} << hash / 4096 % 64;
      Word& word = filter[scale(hash, edges.size())];
      if ((std::exchange(word, word | bits) & bits) != bits) [[likely]]
        continue;
      repeats = repeats || std::count(edges.begin(), edges.end(), edges[begin + i]) > 1;
    }
  });
  return !repeats;
}

template <class Set>
std::span<const Edge> simplify_with(Set present, std::span<Edge> edges, Tile tile, Seed seed) {
  if (tile == Tile::kInduced)
    return Simplifier<Tile::kInduced, Set>(edges, std::move(present), seed).run();
  if (tile == Tile::kArcs)
    return Simplifier<Tile::kArcs, Set>(edges, std::move(present), seed).run();
  return Simplifier<Tile::kBipartite, Set>(edges, std::move(present), seed).run();
}

}  // namespace

std::span<const Edge> simplify(std::span<Edge> edges, Tile tile, Node nodes, Seed seed) {
  if (EdgeMatrix::memory_for(nodes) <= std::max(EdgeSet::memory_for(edges.size()), 384 * kKiB))
    return simplify_with(EdgeMatrix(nodes), edges, tile, seed);
  if (is_simple(edges, tile)) return {};
  return simplify_with(EdgeSet(edges.size()), edges, tile, seed);
}

bool simplify_roughly(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden, Seed seed) {
  return simplify_with(HashedEdges(edges.size(), forbidden), edges, tile, seed).empty();
}

bool switch_away(std::span<const Edge> few, std::span<Edge> edges, Tile tile,
                 const ForbiddenRule& forbidden, Random& random) {
  const auto place_of = [&](Edge edge) { return std::find(edges.begin(), edges.end(), edge); };
  const auto is_gone = [&](Edge edge) {
    const auto own = place_of(edge);
    for (int tries = 0; own != edges.end() && tries < 16; ++tries) {
      Edge& partner = edges[random.below(edges.size())];
      const auto [one, other] = switched_in(tile, edge, partner, random.coin());
      if (one == other || breaks_rule(tile, forbidden, one) ||
          breaks_rule(tile, forbidden, other) || place_of(one) != edges.end() ||
          place_of(other) != edges.end()) {
        continue;
      }
      *own = one;
      partner = other;
      return true;
    }
    return own == edges.end();
  };
  return std::all_of(few.begin(), few.end(), is_gone);
}

}  // namespace lfrgen
