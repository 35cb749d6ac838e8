#pragma once

#include "core/formats/reading/graph/graph_reader.hpp"
#include "model/model.hpp"
#include "randomization/method.hpp"

namespace lfrgen {

class RankedGraph;

/// The model of `randomize`: one graph, which starts from the user's edges. Each seed is a sample.
class GivenGraph final : public Model {
 public:
  /// `trades` has two ids for each of the caller's own. `blocks` is null unless the method has any.
  GivenGraph(Graph graph, const Method& method,
             std::optional<std::span<const std::uint64_t>> trades,
             std::shared_ptr<const Memberships> blocks = nullptr);

  const Outline& outline() const override { return outline_; }
  Blueprint draw(Seed seed, unsigned attempt, Steps steps) const override;
  std::string advice() const override { return "Give coarser --blocks, or leave out --connected"; }

  const NodeLabels& labels() const;
  /// Counts so many bytes that the job keeps beside the samples among the model's tables.
  void hold(std::size_t bytes) { outline_.tables += bytes; }

 private:
  std::shared_ptr<RankedGraph> truth_;
  /// All of it but what the seed decides.
  Subgraph subgraph_;
  Method method_;
  Outline outline_;
};

}  // namespace lfrgen
