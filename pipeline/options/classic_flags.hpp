#pragma once

#include "pipeline/options/request.hpp"

namespace lfrgen {

/// The request of `generate` that the original generator's flags stand for. Messages about it name
/// those flags.
Request classic_request(const std::vector<std::string>& words);

std::string describe_classic_flags();

}  // namespace lfrgen
