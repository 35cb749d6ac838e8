#pragma once

#include "model/descriptor.hpp"
#include "sbm/block_matrix.hpp"
#include "sbm/block_sizes.hpp"

namespace lfrgen {

/// What only block models are told.
struct BlockOptions {
  std::optional<Community> count;
  std::optional<Input> edges;
  std::optional<Input> probabilities;
  std::optional<double> p_in;
  std::optional<double> p_out;
};

extern const OptionGroup kBlockModelOptions;

/// A *planted partition*: one probability for the pairs inside any block, and one for all others.
struct PlantedPartition {
  double p_in = 0;
  double p_out = 0;
};

/// The blocks, and what is asked of the edges between them.
class BlockLaws {
 public:
  // For a descriptor.
  static void prepare(Arguments& arguments);
  static std::any read(const Arguments& arguments, std::size_t memory);

  /// Refuses sizes that do not fit the nodes or the matrix.
  BlockLaws(const Arguments& arguments, const GivenInputs& given);

  /// They differ between seeds only if they follow a power law.
  std::shared_ptr<const BlockSizes> sizes(Seed seed) const;
  /// Those of one seed, for plans.
  const BlockSizes& typical_sizes() const { return *sizes_; }
  /// No draw has more.
  Count most_blocks() const;
  Node largest_block() const;

  /// Refuses a cell with more edges than its blocks hold, or with a fraction of one.
  void check_counts() const;
  /// What is asked of the blocks, in a manifest's words.
  Figures requested() const;

  GraphKind kind;
  Spelling names;
  Connection connection;
  /// One of these three is set.
  std::shared_ptr<const BlockMatrix> matrix;
  std::optional<PlantedPartition> planted;
  std::optional<double> mixing;
  /// Whether the matrix counts edges, and does not have probabilities.
  bool has_counts;

 private:
  void take_sizes(const Arguments& arguments);

  std::shared_ptr<const BlockSizes> sizes_;
  std::optional<PowerLaw> size_law_;
};

}  // namespace lfrgen
