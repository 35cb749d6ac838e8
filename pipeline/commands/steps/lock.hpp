#pragma once

#include "core/formats/files/folder_lock.hpp"
#include "core/storage/context.hpp"
#include "core/support/error_text.hpp"
#include "pipeline/run/session.hpp"

namespace lfrgen {

/// Waits until no other `job`, such as a sweep, writes to the folder, and tells the user so.
inline void lock_folder(const std::string& folder, std::string_view job, Session& session,
                        std::optional<FolderLock>& lock) {
  bool has_told = false;
  lock.emplace(folder, [&] {
    if (!std::exchange(has_told, true))
      session.note(fmt::format("waiting for another {} into {} to end", job, folder));
    Progress(session.stop_flag()).check();
  });
  if (!lock->is_held())
    session.warn(
        fmt::format("{} cannot be locked, so start no other {} into it meanwhile", folder, job));
}

}  // namespace lfrgen
