#pragma once

#include <map>

#include "pipeline/api/lfrgen.hpp"

namespace lfrgen {

/// Writes to standard error. A failure there has nowhere to be reported.
void tell(std::string_view text);

/// Progress and messages on standard error. On a terminal each running stage has a line that is
/// redrawn; otherwise a line is printed when a stage ends, and now and then during a long one.
class Console {
 public:
  explicit Console(bool quiet);
  ~Console();

  Hooks hooks();

 private:
  void show(const std::vector<StageProgress>& stages);
  void print(const std::string& lines);

  bool quiet_;
  bool terminal_;
  std::size_t live_lines_ = 0;
  std::map<std::string, double> last_shown_;
};

}  // namespace lfrgen
