#pragma once

#include <array>

#include "analysis/scores/clustering.hpp"
#include "core/storage/context.hpp"
#include "core/support/figures.hpp"

namespace lfrgen {

/// The ways to score a clustering against the truth. docs/scores.md defines them.
enum class Score { kNmi, kAmi, kRmi, kAri, kOnmi, kOnmiLfk, kOmega, kF1, kElement };

/// Their keys, in the same order.
inline constexpr std::array<std::string_view, 9> kScoreNames{
    "nmi", "ami", "rmi", "ari", "onmi", "onmi_lfk", "omega", "f1", "element"};

class ScoreSet {
 public:
  constexpr ScoreSet() = default;
  constexpr ScoreSet(std::initializer_list<Score> scores) {
    for (const Score score : scores) add(score);
  }

  constexpr void add(Score score) { bits_ |= 1U << static_cast<unsigned>(score); }
  constexpr bool empty() const { return bits_ == 0; }
  constexpr bool has(Score score) const { return has_any({score}); }
  constexpr bool has_any(ScoreSet others) const { return (bits_ & others.bits_) != 0; }
  constexpr ScoreSet operator&(ScoreSet others) const { return of_bits(bits_ & others.bits_); }
  constexpr ScoreSet operator|(ScoreSet others) const { return of_bits(bits_ | others.bits_); }
  constexpr ScoreSet without(ScoreSet others) const { return of_bits(bits_ & ~others.bits_); }
  /// In the order of kScoreNames.
  std::vector<std::string_view> names() const;

 private:
  static constexpr ScoreSet of_bits(unsigned bits) {
    ScoreSet set;
    set.bits_ = bits;
    return set;
  }

  unsigned bits_ = 0;
};

/// The usual scores of two partitions.
inline constexpr ScoreSet kPartitionScores{Score::kNmi, Score::kAmi, Score::kRmi,
                                           Score::kAri, Score::kF1,  Score::kElement};
/// Those that are defined for any two covers, and so for partitions too.
inline constexpr ScoreSet kCoverScores{Score::kOnmi, Score::kOnmiLfk, Score::kOmega, Score::kF1};

/// The `wanted` scores, by name. They have to be defined for these two, which have the same nodes.
/// The result does not depend on the threads or the share.
Figures scores_of(const Clustering& truth, const Clustering& found, ScoreSet wanted,
                  Context context);

/// The least share for that.
std::size_t memory_for_scores(const Clustering& truth, const Clustering& found, ScoreSet wanted);

}  // namespace lfrgen
