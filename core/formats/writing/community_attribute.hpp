#pragma once

#include "core/formats/text/decimal.hpp"
#include "core/graph/memberships.hpp"

namespace lfrgen {

/// An attribute of the nodes that has their communities: a number, or with overlap a text of
/// numbers between spaces.
class CommunityAttribute {
 public:
  CommunityAttribute(std::string_view name, CopiedMemberships memberships)
      : name_(name), memberships_(memberships) {
    for (Node node = 0; node < memberships.original().nodes() && !is_text_; ++node)
      is_text_ = memberships.original().of(node).size() > 1;
  }

  std::string_view name() const { return name_; }
  bool is_text() const { return is_text_; }
  bool is_set_for(Node node) const {
    const Memberships& original = memberships_.original();
    return !original.of(node % original.nodes()).empty();
  }

  /// Appends the name and the node's value with these texts around them, if it has one.
  void append(std::string& out, Node node, std::string_view before, std::string_view between,
              std::string_view after) const {
    if (!is_set_for(node)) return;
    ((out += before) += name_) += between;
    memberships_.for_each(node, [&](Community community) {
      append_decimal(out, community);
      out += ' ';
    });
    out.pop_back();
    out += after;
  }

 private:
  std::string_view name_;
  CopiedMemberships memberships_;
  bool is_text_ = false;
};

}  // namespace lfrgen
