#pragma once

#include "core/formats/reading/arcs.hpp"
#include "core/formats/text/headings.hpp"
#include "core/formats/text/text_file.hpp"

namespace lfrgen {

/// Makes arcs of the ids in a table, which are either all numbers or all names.
class IdReader {
 public:
  /// Unless `names` settles it, they are numbers if most of the `first_ids` are.
  IdReader(const TextFile& file, Arcs& arcs, Choice names,
           std::span<const std::string_view> first_ids);

  bool named() const { return named_; }
  /// The node that the next arcs start from. It exists even without any.
  void start_at(std::string_view id) { take(id, true); }
  void add_arc_to(std::string_view id) { take(id, false); }
  /// Names wait to be looked up, so the arcs are complete only after this.
  void flush();

 private:
  void take(std::string_view id, bool is_start);
  void apply(Node code, bool is_start);
  Node code_of_number(std::string_view id);

  const TextFile& file_;
  Arcs& arcs_;
  bool named_;
  Node start_ = 0;
  KeyBatch names_;
  std::array<bool, KeyBatch::kSize> are_starts_{};
};

}  // namespace lfrgen
