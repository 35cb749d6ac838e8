#pragma once

#include <cmath>

#include "core/formats/text/fields.hpp"
#include "core/options/numbers.hpp"
#include "pipeline/options/request.hpp"
#include "pipeline/options/settings.hpp"

// The kinds of value that options have, for the rows of the option table.

namespace lfrgen::bindings {

template <class T>
using Field = T& (*)(Request&);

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
template <class T>
Figure::Value recorded(const std::optional<T>& value) {
  return value ? recorded(*value) : Figure::Value();
}

/// `parse` takes a setting and returns the field's value, and `record` goes back.
template <class T, class Parse, class Record>
std::shared_ptr<Binding> bound(Field<T> field, std::string_view argument, Parse parse,
                               Record record) {
  struct Typed final : Binding {
    Typed(Field<T> its_field, Parse its_parse, Record its_record)
        : of(its_field), parse(std::move(its_parse)), record(std::move(its_record)) {}
    void bind(const Setting& setting, Request& request) const override {
      of(request) = parse(setting);
    }
    Figure::Value value(const Request& request) const override { return record(read(request)); }
    const void* field(const Request& request) const override { return &read(request); }
    const T& read(const Request& request) const { return of(const_cast<Request&>(request)); }

    Field<T> of;
    Parse parse;
    Record record;
  };
  std::shared_ptr<Binding> binding(
      static_cast<Binding*>(new Typed(field, std::move(parse), std::move(record))));
  binding->argument = argument;
  return binding;
}

template <class T, class Parse>
auto bound(Field<T> field, std::string_view argument, Parse parse) {
  return bound(field, argument, parse, [](const T& value) { return recorded(value); });
}

/// For a field that manifests have as it was given, or not at all.
inline constexpr auto kNotFromField = [](const auto& /*value*/) { return Figure::Value(); };

inline auto flag(Field<bool> field) {
  return bound(
      field, "", [](const Setting& setting) { return setting.flag(); },
      [](bool set) { return set ? Figure::Value("true") : Figure::Value(); });
}

inline auto text(Field<std::optional<std::string>> field, std::string_view argument) {
  return bound(field, argument, [](const Setting& setting) { return setting.text; });
}

/// Each time that the option is given adds one.
inline auto texts(Field<std::vector<std::string>> field, std::string_view argument) {
  return bound(field, argument, [](const Setting& setting) { return setting.all_texts; });
}

template <class T>
auto whole(Field<T> field, std::string_view argument, Count low, Count high = kMaxNodes) {
  return bound(field, argument, [=](const Setting& setting) {
    return static_cast<typename Plain<T>::Type>(setting.count(low, high));
  });
}

/// `auto` leaves the field empty.
inline auto whole_or_auto(Field<std::optional<std::uint32_t>> field, std::string_view argument,
                          Count high) {
  const auto parse = [=](const Setting& setting) -> std::optional<std::uint32_t> {
    if (lower_case(setting.text) == "auto") return std::nullopt;
    if (!parse_count(setting.text)) setting.reject("is neither auto nor a whole number");
    return static_cast<std::uint32_t>(setting.count(0, high));
  };
  return bound(field, argument, parse, [](std::optional<std::uint32_t> value) {
    return value ? Figure::Value(Count{*value}) : Figure::Value("auto");
  });
}

template <class T>
auto real(Field<T> field, std::string_view argument, double low, double high) {
  return bound(field, argument, [=](const Setting& setting) { return setting.real(low, high); });
}

/// People write that of a power law with either sign.
inline auto exponent(Field<double> field) {
  return bound(field, "X", [](const Setting& setting) { return std::abs(setting.real(-20, 20)); });
}

inline auto revision(Field<Revision> field) {
  const auto parse = [](const Setting& setting) {
    const Count number = setting.count(Revision::kFirst, ~0U);
    if (number > Revision::kNewest)
      setting.reject(
          fmt::format("is above {}, the newest of this lfrgen. Upgrade it", Revision::kNewest));
    return Revision{static_cast<unsigned>(number)};
  };
  return bound(field, "N", parse,
               [](Revision value) { return Figure::Value(Count{value.number}); });
}

inline auto bytes(Field<std::optional<Count>> field) {
  return bound(field, "SIZE", [](const Setting& setting) { return setting.size(); });
}

inline auto file_type(Field<std::optional<FileType>> field) {
  return bound(field, "FORMAT", [](const Setting& setting) { return setting.file_type(); });
}

/// A reader finds the compression for itself.
inline auto format(Field<const Format*> field) {
  return bound(
      field, "FORMAT", [](const Setting& setting) { return &setting.input_format(); },
      kNotFromField);
}

/// A file of numbers, or a list in memory.
inline auto values(Field<std::shared_ptr<const GivenValues>> field, std::string_view noun) {
  auto binding = bound(
      field, "FILE", [](const Setting& setting) { return setting.values; }, kNotFromField);
  binding->listed_noun = noun;
  return binding;
}

template <class T>
using Alternatives = std::vector<std::pair<std::string_view, T>>;

template <class T>
auto choice(Field<T> field, const std::type_identity_t<Alternatives<T>>& alternatives) {
  std::vector<std::string_view> names;
  std::string argument;
  for (const auto& [name, value] : alternatives) {
    (argument += names.empty() ? "" : "|") += name;
    names.push_back(name);
  }
  const auto parse = [=](const Setting& setting) {
    return alternatives[setting.choice(names)].second;
  };
  auto binding = bound(field, argument, parse, [=](T value) {
    const auto has_value = [&](const auto& alternative) { return alternative.second == value; };
    const auto found = std::find_if(alternatives.begin(), alternatives.end(), has_value);
    return found == alternatives.end() ? Figure::Value() : std::string(found->first);
  });
  binding->alternatives = names;
  return binding;
}

}  // namespace lfrgen::bindings
