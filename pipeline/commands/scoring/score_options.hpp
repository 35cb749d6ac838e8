#pragma once

#include "analysis/scores/scores.hpp"
#include "model/options/input.hpp"

// The options that `score` and `evaluate` share.

namespace lfrgen {

/// The value of --scores.
struct ScorePicks {
  ScoreSet scores{};
  /// Every score that is defined for the two clusterings, and both figures of the graph if there
  /// is one.
  bool all = false;
  bool modularity = false;
  bool disconnected = false;
};

struct ScoreChoice {
  std::optional<ScorePicks> picks;
  Unassigned unassigned = Unassigned::kSingletons;
};

/// The clustering that is scored. The truth is the job's CommunityInput.
struct FoundInput : CommunityInput {};

/// So that a row binds the field in FoundInput, and not in the job's CommunityInput.
template <class T>
T FoundInput::*of_found(T CommunityInput::*member) {
  return member;
}

/// ScoreChoice.
extern const OptionGroup kScoreOptions;
/// FoundInput, but for its source.
extern const OptionGroup kFoundLayoutOptions;

}  // namespace lfrgen
