#pragma once

#include "core/storage/word_stream.hpp"
#include "core/support/team.hpp"

// Streams between the processes of a team. For a team of one they change nothing.

namespace lfrgen {

/// This process's stretch of a stream that all have.
WordStream part_of(WordStream whole, const Team& team);

/// Collective. The first process gets all parts, one after the other, and has to read them before
/// its next collective call. The others return an empty stream once it has.
WordStream funnelled(WordStream part, Team& team);

/// Collective. Shows each process the words of all, a few at a time and in no order.
void show_to_all(WordStream part, Team& team, WordVisitor visit);

/// Collective. Each value becomes its sum over all processes, a few at a time.
void add_up(std::span<std::uint32_t> values, Team& team);

}  // namespace lfrgen
