#pragma once

#include <string_view>

namespace lfrgen {

/// What a line of a file of communities is about.
enum class CommunityLayout {
  /// A node and its communities.
  kNodes,
  /// The members of one community, as SNAP has it.
  kMembers,
};

/// Whether a file's name says that it lists members, as `amazon.cmty.txt` does.
inline bool is_named_for_members(std::string_view path) {
  return path.substr(path.rfind('/') + 1).find("cmty") != std::string_view::npos;
}

}  // namespace lfrgen
