#include "analysis/scores/scores.hpp"

#include "analysis/scores/best_matches.hpp"
#include "analysis/scores/information.hpp"
#include "analysis/scores/node_pairs.hpp"
#include "core/support/assertions.hpp"

namespace lfrgen {
namespace {

constexpr ScoreSet kOverlappingNmis{Score::kOnmi, Score::kOnmiLfk};

bool are_partitions(const Clustering& truth, const Clustering& found) {
  return truth.is_partition() && found.is_partition();
}

/// The table of a cover has a pair for each two communities of a node, and Omega does without it.
bool needs_table(const Clustering& truth, const Clustering& found, ScoreSet wanted) {
  return !(are_partitions(truth, found) ? wanted : wanted.without({Score::kOmega})).empty();
}

std::size_t memory_for_matches(const Clustering& found, ScoreSet wanted) {
  return MeanF1::memory_for(found) +
         (wanted.has_any(kOverlappingNmis) ? OverlappingNmi::memory_for(found) : 0);
}

/// Reads the table of overlaps once, and then gives any wanted score.
class Comparison {
 public:
  Comparison(const Clustering& truth, const Clustering& found, ScoreSet wanted, Context context)
      : truth_(truth), found_(found), progress_(context.progress), f1_(truth, found) {
    if (!needs_table(truth, found, wanted)) return;
    if (wanted.has_any(kOverlappingNmis)) onmi_.emplace(truth, found);
    SizeCounts cells;
    for_each_row(truth, found, context.without(memory_for_matches(found, wanted)),
                 [&](Community row, std::span<const Cell> own) {
                   f1_.see(row, own);
                   if (onmi_) onmi_->see(row, own);
                   if (are_partitions(truth, found)) see_of_partitions(row, own, cells);
                 });
    table_ = {truth.nodes(), SizeCounts(truth.sizes()).entries(),
              SizeCounts(found.sizes()).entries(), cells.entries()};
  }

  double value(Score score) const {
    switch (score) {
      case Score::kNmi: return normalised_mutual_information(table_);
      case Score::kAmi: return adjusted_mutual_information(table_, progress_);
      case Score::kRmi: return reduced_mutual_information(table_);
      case Score::kAri: return adjusted_rand_index(table_);
      case Score::kOnmi: return onmi_.value().by_mcdaid().value_or(are_equal() ? 1 : 0);
      case Score::kOnmiLfk: return are_equal() ? 1 : onmi_.value().by_lancichinetti();
      case Score::kOmega:
        return are_partitions(truth_, found_) ? adjusted_rand_index(table_)
                                              : omega_index(truth_, found_, progress_);
      case Score::kF1: return f1_.value();
      case Score::kElement: break;
    }
    return table_.nodes == 0 ? 1 : static_cast<double>(element_sum_ / table_.nodes);
  }

 private:
  bool are_equal() const { return f1_.value() == 1; }

  void see_of_partitions(Community row, std::span<const Cell> own, SizeCounts& cells) {
    const Node size = truth_.sizes()[row];
    double sum = 0;
    for (const auto [column, nodes] : own) {
      cells.add(nodes);
      sum += static_cast<double>(nodes) * nodes / std::max(size, found_.sizes()[column]);
    }
    element_sum_ += sum;
  }

  const Clustering& truth_;
  const Clustering& found_;
  const Progress& progress_;
  MeanF1 f1_;
  std::optional<OverlappingNmi> onmi_;
  /// The sum of the nodes' element-centric similarities.
  long double element_sum_ = 0;
  TableSizes table_{};
};

}  // namespace

std::vector<std::string_view> ScoreSet::names() const {
  std::vector<std::string_view> own;
  for (std::size_t i = 0; i < kScoreNames.size(); ++i) {
    if (has(static_cast<Score>(i))) own.push_back(kScoreNames[i]);
  }
  return own;
}

Figures scores_of(const Clustering& truth, const Clustering& found, ScoreSet wanted,
                  Context context) {
  LFRGEN_ALWAYS_ASSERT(truth.nodes() == found.nodes());
  LFRGEN_ASSERT(are_partitions(truth, found) || wanted.without(kCoverScores).empty());
  const Comparison comparison(truth, found, wanted, context);
  Figures figures;
  for (std::size_t i = 0; i < kScoreNames.size(); ++i) {
    if (const auto score = static_cast<Score>(i); wanted.has(score))
      figures.push_back({std::string(kScoreNames[i]), comparison.value(score)});
  }
  return figures;
}

std::size_t memory_for_scores(const Clustering& truth, const Clustering& found, ScoreSet wanted) {
  const bool groups_nodes = wanted.has(Score::kOmega) && !are_partitions(truth, found);
  return memory_for_matches(found, wanted) +
         std::max(needs_table(truth, found, wanted) ? memory_for_rows(truth, found) : 0,
                  groups_nodes ? memory_for_omega(truth, found) : 0);
}

}  // namespace lfrgen
