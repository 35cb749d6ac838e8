#pragma once

#include <string>

#include "core/formats/reading/ids/labels.hpp"

namespace lfrgen {

/// Numbers distinct ids in the order of their first appearance. Those at the start that count up,
/// as 1, 2, 3 or n0, n1, n2 do, take no memory and no search.
class IdTable {
 public:
  /// Starts with the ids `first` to `first` + `size` - 1.
  explicit IdTable(Count first = 0, Node size = 0) : first_(first), run_(size) {}

  /// Whether it is a number, perhaps after an `n`, as programs make them up.
  static bool is_serial(std::string_view id);

  Node add(std::string_view id);
  Node size() const { return run_ + others_.size(); }
  bool needs_search() const { return others_.size() > 0; }
  void prefetch(const KeyQueue& ids) const { others_.prefetch(ids); }
  /// It may be in `spare`.
  std::string_view at(Node index, std::string& spare) const;
  std::size_t memory() const { return others_.memory(); }

 private:
  bool prefixed_ = false;
  Count first_;
  Node run_;
  Dictionary others_;
};

}  // namespace lfrgen
