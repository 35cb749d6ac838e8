#pragma once

#include "pipeline/options/request.hpp"

// What options mean for each other: the defaults that follow from them, and what they rule out.

namespace lfrgen {

/// For a request whose options have just been bound.
void complete(Request& request);
/// The part that depends on the revision.
void complete_for_revision(Request& request);

}  // namespace lfrgen
