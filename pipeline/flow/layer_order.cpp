#include "pipeline/flow/layer_order.hpp"

#include <numeric>

namespace lfrgen {

LayerOrder::LayerOrder(const Outline& outline, bool is_serial)
    : waits_for_(outline.layers.size()), keepers_(outline.layers.size()) {
  const std::size_t count = keepers_.size();
  std::iota(keepers_.begin(), keepers_.end(), 0);
  bool any_follows = false;
  for (std::size_t layer = count; layer-- > 0;) {
    if (outline.layers[layer].follows.empty()) continue;
    const std::size_t earlier = outline.index_of(outline.layers[layer].follows);
    // Only one of two layers that follow the same one could be the last to need its store.
    LFRGEN_ALWAYS_ASSERT(earlier < layer && keepers_[earlier] == earlier);
    waits_for_[layer] = earlier;
    keepers_[earlier] = keepers_[layer];
    any_follows = true;
  }
  // If it may, the last layer goes first: it takes most room, and the merge is still empty then.
  for (std::size_t layer = 1; is_serial && layer < count; ++layer) {
    if (any_follows) {
      waits_for_[layer] = layer - 1;
    } else {
      waits_for_[layer - 1] = layer;
    }
  }
}

std::vector<std::size_t> LayerOrder::after(std::optional<std::size_t> done) const {
  std::vector<std::size_t> layers;
  for (std::size_t layer = 0; layer < waits_for_.size(); ++layer) {
    if (waits_for_[layer] == done) layers.push_back(layer);
  }
  return layers;
}

}  // namespace lfrgen
