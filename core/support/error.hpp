#pragma once

#include <stdexcept>

namespace lfrgen {

/// Bad usage, parameters or input. The message names the cause and the fix. Exit status 2.
class __attribute__((visibility("default"))) InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// A failure while running, such as a full disk. Exit status 1.
class __attribute__((visibility("default"))) RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The caller asked the job to stop.
class __attribute__((visibility("default"))) Cancelled : public RunError {
 public:
  Cancelled() : RunError("cancelled") {}
};

}  // namespace lfrgen
