#include "core/formats/reading/ids/id_reader.hpp"

namespace lfrgen {

bool are_names(std::span<const std::string_view> ids) {
  const auto numbers = static_cast<std::size_t>(std::count_if(ids.begin(), ids.end(), is_number));
  return 2 * numbers < ids.size() || std::any_of(ids.begin(), ids.end(), has_leading_zero);
}

Count expect_numeric_id(const TextFile& file, std::string_view id) {
  const auto number = parse_whole(id);
  if (number && !has_leading_zero(id)) return *number;
  const bool too_large = !number && std::all_of(id.begin(), id.end(), is_digit);
  file.reject(
      "the node id {} is {}. Correct it, or pass --ids names to take all ids as text", excerpt(id),
      too_large ? "above the limit of 2^64 - 1" : "not a plain whole number like the others");
}

IdReader::IdReader(const TextFile& file, Arcs& arcs, Choice names, FirstIds first_ids)
    : file_(file), arcs_(arcs) {
  auto& [tails, heads] = first_ids;
  if (!arcs.has_sides()) {
    tails.insert(tails.end(), heads.begin(), heads.end());
    heads = tails;
  }
  for (const End end : {kTail, kHead})
    named_[end] = names == Choice::kAuto ? are_names(first_ids[end]) : names == Choice::kYes;
}

void IdReader::take(std::string_view id, End end) {
  if (!named()) return apply(code_of_number(id, end), end);
  known_[waiting_.size()] = {end, named_[end] ? kNoNode : code_of_number(id, end)};
  waiting_.push(id);
  if (waiting_.is_full()) flush();
}

void IdReader::flush() {
  arcs_.ids(kTail).prefetch(waiting_);
  if (arcs_.has_sides()) arcs_.ids(kHead).prefetch(waiting_);
  for (std::size_t i = 0; i < waiting_.size(); ++i) {
    const auto [end, code] = known_[i];
    apply(named_[end] ? arcs_.code_of_name(waiting_[i], end) : code, end);
  }
  waiting_.clear();
}

void IdReader::apply(Node code, End end) {
  if (end == kTail) start_ = code;
  if (end == kHead) arcs_.add(start_, code);
}

Node IdReader::code_of_number(std::string_view id, End end) {
  return arcs_.code_of_number(expect_numeric_id(file_, id), end);
}

}  // namespace lfrgen
