#pragma once

#include <span>

#include "core/formats/text/fields.hpp"

// The rows of a table that are not data: titles, headers, units and totals.

namespace lfrgen {

/// A setting that is guessed from the file unless the user gives it.
enum class Choice { kAuto, kYes, kNo };

inline constexpr std::size_t kMostHeadings = 5;

struct Headings {
  std::size_t count = 0;
  /// The one that names the columns.
  std::optional<std::size_t> header;
};

/// Those at the top of `rows`, whose first `columns` fields carry the data.
Headings find_headings(std::span<const Fields> rows, std::size_t columns, Choice header);

/// The columns that a header calls source and target, or the like.
std::optional<std::pair<std::size_t, std::size_t>> columns_of_ends(const Fields& header);

/// Whether a header has those, or starts with two names for nodes such as `u v` or `node1 node2`.
bool heads_ends(const Fields& header);

/// Whether the first row names what the tails and heads of arcs are, such as `species site`. With
/// `two_sides` a word above one column of numbers is such a name too.
bool heads_roles(std::span<const Fields> rows, bool two_sides);

/// "Total", "Sum" and the like.
bool is_total_word(std::string_view field);
/// Whether a row has such a word, and otherwise only numbers and gaps.
bool looks_like_total(const Fields& row);
/// Leaves out such a row at the end.
std::span<const Fields> without_total(std::span<const Fields> rows);

}  // namespace lfrgen
