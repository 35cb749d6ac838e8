#pragma once

#include "model/weights/strength_fit.hpp"

// The two uses of a fit. Each returns the misfit of the factors that it leaves.

namespace lfrgen {

/// The weighted benchmark: a node's strength is its degree to the power `exponent`, and the share
/// `mixing` of all weight lies on external edges.
StrengthFit::Misfit fit_powers_of_degrees(SlotRows& rows, Factors& factors, double exponent,
                                          double mixing);

/// Each node gets its strength in `out`, and if the slots tell ends apart, that in `in`.
StrengthFit::Misfit fit_given_strengths(SlotRows& rows, Factors& factors,
                                        std::span<const Weight> out, std::span<const Weight> in);

}  // namespace lfrgen
