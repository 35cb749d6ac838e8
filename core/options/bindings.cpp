#include "core/options/bindings.hpp"

namespace lfrgen::rows {

std::shared_ptr<Binding> owned(Binding* binding, std::string_view argument) {
  std::shared_ptr<Binding> owner(binding);
  owner->argument = argument;
  return owner;
}

}  // namespace lfrgen::rows
