#include "core/support/figures.hpp"

namespace lfrgen {

Figure::Value value_of(const Figures& figures, std::string_view name) {
  for (const Figure& figure : figures) {
    if (figure.name == name) return figure.value;
  }
  return {};
}

}  // namespace lfrgen
