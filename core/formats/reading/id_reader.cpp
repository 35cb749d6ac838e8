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

void IdReader::take(std::string_view id, bool is_start) {
  if (!named_) return apply(code_of_number(id), is_start);
  are_starts_[names_.size()] = is_start;
  names_.push(id);
  if (names_.is_full()) flush();
}

void IdReader::flush() {
  arcs_.prefetch(names_);
  for (std::size_t i = 0; i < names_.size(); ++i)
    apply(arcs_.code_of_name(names_[i]), are_starts_[i]);
  names_.clear();
}

void IdReader::apply(Node code, bool is_start) {
  if (is_start) start_ = code;
  if (!is_start) arcs_.add(start_, code);
}

Node IdReader::code_of_number(std::string_view id) {
  const auto number = parse_whole(id);
  if (number && !has_leading_zero(id)) return arcs_.code_of_number(*number);
  const bool too_large = !number && std::all_of(id.begin(), id.end(), is_digit);
  file_.reject(
      "the node id {} is {}. Correct it, or pass --ids names to take all ids as text", excerpt(id),
      too_large ? "above the limit of 2^64 - 1" : "not a plain whole number like the others");
}

}  // namespace lfrgen
