#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

// Numbers as people write them in options.

namespace lfrgen {

/// `1000000`, `1e6`, `1M`, `2.5k` or `1_000_000`, if it is a whole number.
std::optional<std::uint64_t> parse_count(std::string_view text);

/// A finite decimal number.
std::optional<double> parse_real(std::string_view text);

/// `512MiB`, `2G` or `1.5GB`. `GB` is 10^9; `G` and `GiB` are 2^30.
std::optional<std::uint64_t> parse_size(std::string_view text);

}  // namespace lfrgen
