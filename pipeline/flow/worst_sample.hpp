#pragma once

#include "model/model.hpp"

namespace lfrgen {

/// The summary of many samples of one model, which has the worst of each figure.
class WorstSample {
 public:
  /// By increasing index, from 0. A sample that is like an earlier one may be left out.
  void add(Count index, Summary sample);
  /// For a series of so many samples.
  Summary summary(Count samples) const;

 private:
  Summary worst_;
  /// The number of the sample that the notes and warnings are about.
  Count told_of_ = 0;
};

}  // namespace lfrgen
