#pragma once

#include "pipeline/options/request.hpp"

namespace lfrgen {

/// The request of `generate` that the original generator's flags stand for. Messages about it name
/// those flags. With `is_hierarchical` they have to be those of that program.
Request classic_request(const std::vector<std::string>& words, bool is_hierarchical = false);

std::string describe_classic_flags();

}  // namespace lfrgen
