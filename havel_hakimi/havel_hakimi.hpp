#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/graph/edge_stream.hpp"

namespace lfrgen {

/// Streams a simple graph with the given degrees, which must be graphical, as sorted edges
/// between ranks (EM-HH). Linear time; memory in the number of distinct degrees.
///
/// The node of the highest remaining degree is joined to the next ones. Where that splits a group
/// of equal degree, its *last* nodes are taken, so the order by rank stays an order by degree.
class HavelHakimi final : public EdgeSource {
 public:
  explicit HavelHakimi(const DegreeSequence& degrees);
  std::size_t read(std::span<Edge> out) override;

 private:
  struct Range {
    Node begin = 0;
    Node end = 0;
  };

  bool connect_next_node();
  void merge_with_lower(std::size_t group);

  /// By increasing remaining degree, so that all changes happen near the end.
  std::vector<ValueGroup> groups_;
  Node next_node_ = 0;
  Range targets_;
  Range later_targets_;
};

}  // namespace lfrgen
