#pragma once

#include "model/model.hpp"
#include "pipeline/stages/finisher.hpp"
#include "randomization/method.hpp"

namespace lfrgen {

/// How memory is shared out among a model's tables and the stages. The figures depend on the number
/// of workers, so make it on the threads that will run.
class Budget {
 public:
  struct Shares {
    std::size_t tables = 0;
    std::vector<std::size_t> layers;
    /// For each layer's contested edges.
    std::vector<std::size_t> claims;
    /// For what each layer's relay keeps.
    std::vector<std::size_t> kept;
    std::size_t merge = 0;
    /// In a team the layers run one after the other, and each has the shares of all.
    bool has_serial_layers = false;

    std::size_t of_layer(std::size_t layer) const {
      return has_serial_layers ? of_layers() - of_arbiter(layer) : layers[layer];
    }
    /// In a team, for the layer's subgraphs that are put aside.
    std::size_t of_arbiter(std::size_t layer) const { return (of_layers() - layers[layer]) / 2; }

    /// Finishing and writing get these, once the layers are done.
    std::size_t of_layers() const;
    std::size_t total() const;
  };

  /// The write stage needs `writer` bytes. All figures are for each of the `processes`.
  Budget(const Outline& outline, const Method& method, std::size_t writer,
         const Finishers& finishers = {}, Index processes = 1);

  /// Gives a layer at least so many bytes.
  void raise(std::size_t layer, std::size_t bytes) {
    least_.layers[layer] = std::max(least_.layers[layer], bytes);
  }

  std::size_t least() const { return least_.total(); }
  /// They add up to `memory`, if that is enough.
  Shares shares(std::size_t memory) const;

  /// How much of `memory` will be used, and how much scratch space beside it.
  std::size_t expected_memory(std::size_t memory) const;
  Count expected_scratch(std::size_t memory) const;

 private:
  std::size_t wanted(std::size_t layer) const;

  /// Of one process: `edges` are its part, and large subgraphs know how many share them.
  Outline outline_;
  bool pairs_ends_;
  /// What the finishers keep in RAM or scratch space.
  Count finishing_bytes_ = 0;
  Shares least_;
};

}  // namespace lfrgen
