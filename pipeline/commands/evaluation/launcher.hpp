#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "core/support/file_descriptor.hpp"
#include "core/support/function_ref.hpp"
#include "core/support/word.hpp"

namespace lfrgen {

/// One run of a user's program, without a shell and with an empty standard input.
struct Launch {
  /// The program's file, and all its words from the first.
  std::string program;
  std::vector<std::string> words;
  /// The files that get its standard output and its standard error. They may be one.
  std::string output;
  std::string errors;
  std::optional<double> time_limit;
};

struct Ending {
  /// One of these is set unless it succeeded.
  bool timed_out = false;
  int exit_status = 0;
  int signal = 0;

  double seconds = 0;
  /// Of the program and the children that it has waited for: in all, and of the largest.
  double cpu_seconds = 0;
  Count peak_memory_bytes = 0;
};

/// A helper process that runs programs, one at a time. It kills a program, and all that this has
/// started, at the time limit, and as soon as our own process ends in any way.
///
/// The system counts the memory of a parent towards its child's peak. So make launchers before
/// anything large.
class Launcher {
 public:
  Launcher();
  Launcher(const Launcher&) = delete;
  ~Launcher();

  /// Calls `waiting` about ten times a second. If that throws, the launcher is of no further use.
  Ending run(const Launch& launch, FunctionRef<void()> waiting);

 private:
  FileDescriptor socket_;
  pid_t helper_ = -1;
};

}  // namespace lfrgen
