#include "randomization/tile_plan.hpp"

#include <algorithm>
#include <cmath>

#include "randomization/shifts.hpp"

namespace lfrgen {

TilePlan::TilePlan(const Relaxation& relaxation, double share)
    : degrees_(relaxation.degrees()),
      share_(std::min(share, kMostForbidden)),
      relaxation_(under_rule(relaxation.of_global_switches(), share_)) {
  const double of_rule = shift_of_rewiring(degrees_, share_);
  const double times = times_for(shift_of_pairing(degrees_) + of_rule);
  const double at_first = std::min(times, times_a_pass(degrees_, true));
  times_left_ = times - at_first;
  keeps_rule = times_for(of_rule) > 0;
  const double wanted = relaxation_ * at_first;
  is_cut_short = wanted > kMostGlobalSwitches;
  // The forbidden edges have to go before the shift that this leaves can fall.
  first_rounds =
      static_cast<unsigned>(std::min(wanted, kMostGlobalSwitches)) + (share_ > 0.01 ? 2 : 1);
  is_one_pass = times_left_ == 0 && !is_cut_short && share_ < 0.1 && crowding(degrees_) < 0.02 &&
                Count{degrees_.max()} * 16 < degrees_.connected();
}

void TilePlan::drop_switches() {
  first_rounds = 0;
  keeps_rule = is_cut_short = false;
}

Settling TilePlan::after_rewiring(Count switches) const {
  if (first_rounds == 0) return {};
  const double rewired = static_cast<double>(switches) / static_cast<double>(degrees_.edges());
  const double times = times_for(shift_of_rewiring(degrees_, share_, std::min(rewired, 1.0)));
  return global_settling(std::max(times_left_, times), relaxation_, degrees_);
}

}  // namespace lfrgen
