#pragma once

#include <cmath>

#include "core/options/arguments.hpp"
#include "core/support/error_text.hpp"

// The kinds of value that options have. A group's rows say `using namespace rows`.

namespace lfrgen::rows {

using enum Option::Trait;

template <class T>
struct Plain {
  using Type = T;
};
template <class T>
struct Plain<std::optional<T>> : Plain<T> {};

template <class T>
Figure::Value recorded(const T& value) {
  return value;
}
inline Figure::Value recorded(const FileType& type) { return type.name(); }
inline Figure::Value recorded(const Input& input) { return input.recorded_path(); }
template <class T>
Figure::Value recorded(const std::optional<T>& value) {
  return value ? recorded(*value) : Figure::Value();
}

/// Takes a new binding over. It is no template, so that each row compiles quickly.
std::shared_ptr<Binding> owned(Binding* binding, std::string_view argument);

/// `parse` takes a setting and returns the field's value, and `record` goes back.
template <class T, class Struct, class Parse, class Record>
std::shared_ptr<Binding> bound(T Struct::*member, std::string_view argument, Parse parse,
                               Record record) {
  struct Typed final : Binding {
    Typed(T Struct::*its_member, Parse its_parse, Record its_record)
        : member(its_member), parse(std::move(its_parse)), record(std::move(its_record)) {}
    void add_struct(Arguments& arguments) const override { arguments.add<Struct>(); }
    void bind(const Setting& setting, Arguments& arguments) const override {
      arguments.get<Struct>().*member = parse(setting);
    }
    Figure::Value value(const Arguments& arguments) const override {
      return record(arguments.get<Struct>().*member);
    }
    Figure::Value default_value() const override { return record(Struct{}.*member); }
    const void* field(const Arguments& arguments) const override {
      return &(arguments.get<Struct>().*member);
    }

    T Struct::*member;
    Parse parse;
    Record record;
  };
  return owned(new Typed(member, std::move(parse), std::move(record)), argument);
}

template <class T, class Struct, class Parse>
auto bound(T Struct::*member, std::string_view argument, Parse parse) {
  return bound(member, argument, parse, [](const T& value) { return recorded(value); });
}

/// For a field that manifests have as it was given, or not at all.
inline constexpr auto kNotFromField = [](const auto& /*value*/) { return Figure::Value(); };

template <class Struct>
auto flag(bool Struct::*member) {
  return bound(
      member, "", [](const Setting& setting) { return setting.flag(); },
      [](bool set) { return set ? Figure::Value("true") : Figure::Value(); });
}

template <class Struct>
auto text(std::optional<std::string> Struct::*member, std::string_view argument) {
  return bound(member, argument, [](const Setting& setting) { return setting.text; });
}

template <class T, class Struct>
auto whole(T Struct::*member, std::string_view argument, Count low, Count high = kMaxNodes) {
  return bound(member, argument, [=](const Setting& setting) {
    return static_cast<typename Plain<T>::Type>(setting.count(low, high));
  });
}

template <class T, class Struct>
auto real(T Struct::*member, std::string_view argument, double low, double high) {
  auto binding =
      bound(member, argument, [=](const Setting& setting) { return setting.real(low, high); });
  binding->is_share = high <= 1;
  return binding;
}

/// People write that of a power law with either sign.
template <class Struct>
auto exponent(double Struct::*member) {
  return bound(member, "X", [](const Setting& setting) { return std::abs(setting.real(-20, 20)); });
}

/// A file that the job reads with `Input::read`.
template <class Struct>
auto input_file(std::optional<Input> Struct::*member, std::string_view argument) {
  auto binding = bound(member, argument, [](const Setting& setting) { return setting.input; });
  binding->is_input = true;
  return binding;
}

/// A file of whole numbers, which has been read, or a list in memory.
template <class Struct>
auto input_list(std::shared_ptr<const GivenValues> Struct::*member, std::string_view noun) {
  auto binding = bound(
      member, "FILE", [](const Setting& setting) { return setting.values; }, kNotFromField);
  binding->is_input = true;
  binding->listed_noun = noun;
  return binding;
}

template <class T>
using Alternatives = std::vector<std::pair<std::string_view, T>>;

template <class T, class Struct>
auto choice(T Struct::*member, const std::type_identity_t<Alternatives<T>>& alternatives) {
  std::vector<std::string_view> names;
  std::string argument;
  for (const auto& [name, value] : alternatives) {
    (argument += names.empty() ? "" : "|") += name;
    names.push_back(name);
  }
  const auto parse = [=](const Setting& setting) {
    return alternatives[setting.choice(names)].second;
  };
  auto binding = bound(member, argument, parse, [=](T value) {
    const auto has_value = [&](const auto& alternative) { return alternative.second == value; };
    const auto found = std::find_if(alternatives.begin(), alternatives.end(), has_value);
    return found == alternatives.end() ? Figure::Value() : std::string(found->first);
  });
  binding->alternatives = names;
  return binding;
}

}  // namespace lfrgen::rows
