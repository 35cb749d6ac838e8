#pragma once

#include <memory>

#include "core/graph/memberships.hpp"

namespace lfrgen {

/// A rule for edges whose ends share at least one community, which makes them internal, or at least
/// two, which makes them contested.
class SharedCommunities {
 public:
  SharedCommunities(std::shared_ptr<const Memberships> memberships, std::size_t least)
      : memberships_(std::move(memberships)),
        least_(least),
        is_partition_(memberships_->is_partition()) {}

  bool operator()(Edge edge) const {
    return memberships_->shared(first(edge), second(edge)) >= least_;
  }
  void prefetch(Edge edge) const {
    memberships_->prefetch(first(edge));
    memberships_->prefetch(second(edge));
  }
  void mark(std::span<const Edge> edges, Index* out) const;

 private:
  std::shared_ptr<const Memberships> memberships_;
  std::size_t least_;
  bool is_partition_;
};

}  // namespace lfrgen
