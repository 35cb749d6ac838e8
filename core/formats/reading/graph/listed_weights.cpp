#include "core/formats/reading/graph/listed_weights.hpp"

#include "core/formats/text/fields.hpp"
#include "core/support/assertions.hpp"

namespace lfrgen {
namespace {

/// Repeats a weight for each twin.
class WithTwins final : public WordSource {
 public:
  WithTwins(WordStream values, WordStream twins)
      : values_(std::move(values)), twins_(std::move(twins)) {}

  std::size_t read(std::span<Word> out) override {
    std::size_t size = 0;
    for (; size < out.size() && !(values_.empty() && twins_.empty()); ++arc_) {
      if (!twins_.empty() && *twins_ == arc_) {
        ++twins_;
      } else {
        last_ = *values_;
        ++values_;
      }
      out[size++] = last_;
    }
    return size;
  }

 private:
  WordStream values_;
  WordStream twins_;
  Count arc_ = 0;
  Word last_ = 0;
};

}  // namespace

Weight ListedWeights::parse(const TextFile& file, std::string_view text) {
  text = trimmed(text);
  const auto value = parse_decimal(text);
  if (!value)
    file.reject("the weight {} is not a finite number. Correct it, or leave out --weights",
                excerpt(text));
  if (const std::size_t comma = text.find(','); comma != std::string_view::npos) {
    const std::string_view whole = text.substr(0, comma).substr(text.starts_with('-') ? 1 : 0);
    const bool could_part_thousands =
        text.size() == comma + 4 && whole.size() - 1 < 3 && !whole.starts_with('0');
    has_decimal_comma_ |= !could_part_thousands;
    if (could_part_thousands && doubtful_line_ == 0) doubtful_line_ = file.line_number();
  }
  return *value;
}

void ListedWeights::set(const TextFile& file, std::string_view text, bool yields) {
  if (!yields || !current_) current_ = parse(file, text);
}

void ListedWeights::end_edge() {
  ++(current_ || default_ ? given_ : missing_);
  of_values_.push(word_of(std::exchange(current_, std::nullopt).value_or(default_.value_or(1))));
}

void ListedWeights::add(std::span<const Weight> weights) {
  given_ += weights.size();
  for (const Weight weight : weights) of_values_.push(word_of(weight));
}

std::string ListedWeights::finish(const std::string& file_name, Count arcs) {
  of_values_.flush();
  of_twins_.flush();
  if (arcs > 0 && given_ == 0) refuse("{} has no weights. Leave out --weights", file_name);
  if (doubtful_line_ > 0 && !has_decimal_comma_) {
    refuse(
        "{}, line {}: the comma in the weight could be a decimal one, or part thousands. Write a "
        "point, or nothing",
        file_name, doubtful_line_);
  }
  return missing_ == 0 ? ""
                       : fmt::format("{} edges have no weight, and get the weight 1", missing_);
}

WordStream ListedWeights::of_arcs(Count arcs) {
  LFRGEN_ALWAYS_ASSERT(values_.size() + twins_.size() == arcs);
  return {std::make_unique<WithTwins>(values_.stream(), twins_.stream()), arcs};
}

}  // namespace lfrgen
