#pragma once

#include <span>

#include "core/support/word.hpp"

namespace lfrgen {

/// Sorts words that fit the cache into `out`, which is as long, and leaves `words` in disorder.
/// Any words work; those whose halves are each spread over their range take a fraction of the time
/// of `vector_sort`.
void radix_sort(std::span<Word> words, std::span<Word> out);

}  // namespace lfrgen
