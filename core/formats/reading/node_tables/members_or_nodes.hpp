#pragma once

#include "core/formats/reading/node_tables/community_file.hpp"

// Whether a community file lists the members of each community, or the communities of each node.

namespace lfrgen {

/// Whether the options or the file itself leave no doubt that it lists members, or that it does
/// not.
std::optional<bool> is_said_to_list_members(TextFile& file, const CommunityReading& how);

/// The likelier of the two, by the file's name and its first lines. `known` is null if the file
/// alone says which nodes there are.
bool seems_to_list_members(TextFile& file, const std::string& path, const CommunityReading& how,
                           const KnownNodes* known);

[[noreturn]] void refuse_as_ambiguous(const TextFile& file, const CommunityReading& how);

}  // namespace lfrgen
