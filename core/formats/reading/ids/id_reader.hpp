#pragma once

#include <array>

#include "core/formats/reading/graph/arcs.hpp"
#include "core/formats/text/headings.hpp"
#include "core/formats/text/text_file.hpp"

namespace lfrgen {

/// Whether the ids of a table are names, by some from its top.
bool are_names(std::span<const std::string_view> ids);

/// For a table whose ids are numbers.
Count expect_numeric_id(const TextFile& file, std::string_view id);

/// Makes arcs of the ids in a table, which on each side are either all numbers or all names.
class IdReader {
 public:
  /// Some ids from the top of the table, by their end.
  using FirstIds = std::array<std::vector<std::string_view>, 2>;

  /// Unless `names` settles it, they are numbers if most of the `first_ids` are.
  IdReader(const TextFile& file, Arcs& arcs, Choice names, FirstIds first_ids);

  /// On either side.
  bool named() const { return named_[kTail] || named_[kHead]; }
  /// The node that the next arcs start from. It exists even without any.
  void start_at(std::string_view id) { take(id, kTail); }
  void add_arc_to(std::string_view id) { take(id, kHead); }
  /// Names wait to be looked up, so the arcs are complete only after this.
  void flush();

 private:
  void take(std::string_view id, End end);
  void apply(Node code, End end);
  Node code_of_number(std::string_view id, End end);

  const TextFile& file_;
  Arcs& arcs_;
  std::array<bool, 2> named_{};
  Node start_ = 0;
  KeyQueue waiting_;
  /// For each of those: its end, and its code if it is a number.
  std::array<std::pair<End, Node>, KeyQueue::kSize> known_{};
};

}  // namespace lfrgen
