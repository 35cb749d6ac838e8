#pragma once

#include "core/formats/reading/arcs.hpp"
#include "core/formats/text/headings.hpp"
#include "core/formats/text/text_file.hpp"

namespace lfrgen {

/// Gives codes to the ids in a table, which are either all numbers or all names.
class IdReader {
 public:
  /// Unless `names` settles it, they are numbers if most of the `first_ids` are.
  IdReader(const TextFile& file, Arcs& arcs, Choice names,
           std::span<const std::string_view> first_ids);

  bool named() const { return named_; }
  Node code(std::string_view id);

 private:
  const TextFile& file_;
  Arcs& arcs_;
  bool named_;
};

}  // namespace lfrgen
