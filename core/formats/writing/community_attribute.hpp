#pragma once

#include "core/formats/text/decimal.hpp"
#include "core/graph/memberships.hpp"

namespace lfrgen {

/// The nodes' attribute `community`: a number, or with overlap a text of numbers between spaces.
class CommunityAttribute {
 public:
  /// `memberships` may be null.
  explicit CommunityAttribute(const Memberships* memberships) : memberships_(memberships) {
    for (Node node = 0; exists() && node < memberships->nodes() && !is_text_; ++node)
      is_text_ = memberships->of(node).size() > 1;
  }

  bool exists() const { return memberships_ != nullptr; }
  bool is_text() const { return is_text_; }

  /// Appends the node's value between `before` and `after`, if it has one.
  void append(std::string& out, Node node, std::string_view before, std::string_view after) const {
    if (!exists() || memberships_->of(node).empty()) return;
    out += before;
    for (const Community community : memberships_->of(node)) {
      append_decimal(out, community);
      out += ' ';
    }
    out.pop_back();
    out += after;
  }

 private:
  const Memberships* memberships_;
  bool is_text_ = false;
};

}  // namespace lfrgen
