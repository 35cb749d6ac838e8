#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>

namespace lfrgen {

/// What messages call each option. That is two dashes and its name, unless the user knows it by
/// another, as in `classic`. Cheap to copy.
class Spelling {
 public:
  std::string operator()(std::string_view option) const {
    if (others_) {
      if (const auto found = others_->find(option); found != others_->end()) return found->second;
    }
    return "--" + std::string(option);
  }

  /// A copy that calls `option` by `text`. The option's name has to outlive it.
  Spelling with(std::string_view option, std::string text) const {
    auto others = others_ ? std::make_shared<Others>(*others_) : std::make_shared<Others>();
    (*others)[option] = std::move(text);
    Spelling copy;
    copy.others_ = std::move(others);
    return copy;
  }

 private:
  using Others = std::map<std::string_view, std::string>;

  std::shared_ptr<const Others> others_;
};

}  // namespace lfrgen
