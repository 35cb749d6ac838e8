#pragma once

#include "model/model.hpp"

namespace lfrgen {

/// When each layer begins, and how long a relay's store lasts. Layers go by their places in the
/// outline.
class LayerOrder {
 public:
  /// `is_serial` lets one layer run at a time, as the collective calls of a team need.
  LayerOrder(const Outline& outline, bool is_serial);

  /// The layers that begin when `done` is. Without it, those that begin at once.
  std::vector<std::size_t> after(std::optional<std::size_t> done) const;
  /// The last of the layers that follow this one, directly or not, or else itself. Its scratch
  /// space holds what this one's relay keeps.
  std::size_t keeper_of(std::size_t layer) const { return keepers_[layer]; }

 private:
  std::vector<std::optional<std::size_t>> waits_for_;
  std::vector<std::size_t> keepers_;
};

}  // namespace lfrgen
