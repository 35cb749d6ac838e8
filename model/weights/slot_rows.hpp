#pragma once

#include <cstring>

#include "core/graph/edge_stream.hpp"
#include "core/graph/memberships.hpp"

namespace lfrgen {

/// Each node has two *slots*, 2v and 2v + 1, and an edge joins a slot of each end.
struct Slots {
  /// If set, the first slot is for internal edges and the second for external ones.
  const Memberships* memberships = nullptr;
  /// Otherwise all edges take the first, but for the heads of arcs if this is set.
  bool tells_ends_apart = false;

  Word of(Edge edge) const {
    const Index side =
        memberships != nullptr && memberships->shared(first(edge), second(edge)) == 0 ? 1 : 0;
    return make_word(2 * first(edge) + side, 2 * second(edge) + (tells_ends_apart ? 1 : side));
  }
};

/// For each slot, the slots that its edges lead to, at 8 bytes an edge in RAM or scratch space.
class SlotRows {
 public:
  /// The rows of some consecutive nodes: their lengths, and then their entries.
  struct Piece {
    Node begin;
    Node end;
    std::size_t size;
    const Word* words = nullptr;

    Index operator[](std::size_t index) const {
      Index value = 0;
      std::memcpy(&value, reinterpret_cast<const char*>(words) + sizeof value * index,
                  sizeof value);
      return value;
    }
  };
  /// So many entries past a piece's last can be read, and are slots.
  static constexpr std::size_t kPadding = 32;

  /// `sorting` is given back before this returns.
  SlotRows(EdgeList& edges, Node nodes, Slots slots, Context sorting, Context keeping);

  /// Beside those shares, with what a sweep's caller keeps for a slab. The largest hub is extra.
  static std::size_t memory_for(Count edges);

  /// Hands over all pieces in order, a *slab* of them at a time. How they are cut follows from the
  /// graph alone. `visit` gets a slab and the index of a piece, on all threads, and then `end_slab`
  /// the slab.
  void sweep(FunctionRef<void(std::span<const Piece>, std::size_t)> visit,
             FunctionRef<void(std::span<const Piece>)> end_slab);

  static constexpr std::size_t kMostPiecesASlab = 32;
  /// No slab has more slots.
  std::size_t most_slots_a_slab() const { return pieces_a_slab_ * (piece_size_ + 2); }

 private:
  void pack(WordStream links, Node nodes);

  Progress& progress_;
  /// In entries.
  std::size_t piece_size_;
  std::size_t pieces_a_slab_;
  WordList words_;
  Buffer<Piece> pieces_;
};

}  // namespace lfrgen
