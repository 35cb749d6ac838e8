#include "core/formats/reading/id_reader.hpp"

namespace lfrgen {
namespace {

bool are_names(std::span<const std::string_view> ids) {
  const auto numbers = static_cast<std::size_t>(std::count_if(ids.begin(), ids.end(), is_number));
  return 2 * numbers < ids.size() || std::any_of(ids.begin(), ids.end(), has_leading_zero);
}

}  // namespace

IdReader::IdReader(const TextFile& file, Arcs& arcs, Choice names,
                   std::span<const std::string_view> first_ids)
    : file_(file),
      arcs_(arcs),
      named_(names == Choice::kAuto ? are_names(first_ids) : names == Choice::kYes) {}

Node IdReader::code(std::string_view id) {
  if (named_) return arcs_.code_of_name(id);
  const auto number = parse_whole(id);
  if (number && !has_leading_zero(id)) return arcs_.code_of_number(*number);
  const bool too_large = !number && std::all_of(id.begin(), id.end(), is_digit);
  file_.reject(
      "the node id {} is {}. Correct it, or pass --ids names to take all ids as text", excerpt(id),
      too_large ? "above the limit of 2^64 - 1" : "not a plain whole number like the others");
}

}  // namespace lfrgen
