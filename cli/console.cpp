#include "cli/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>

#include "core/support/file_descriptor.hpp"

namespace lfrgen {
namespace {

constexpr double kPlainInterval = 30;

std::string duration(double seconds) {
  const auto whole = static_cast<long>(seconds);
  if (seconds < 100) return fmt::format("{:.{}f} s", seconds, seconds < 10 ? 2 : 0);
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string line_for(const StageProgress& stage) {
  std::string line = fmt::format("{:<17}", stage.name);
  const bool measured = stage.done > 0;
  line +=
      stage.finished ? " done" : (measured ? fmt::format(" {:3.0f}%", 100 * stage.done) : "     ");
  line += fmt::format(" {:>8}", duration(stage.seconds));
  if (stage.edges > 0 && stage.done != 0 && stage.seconds > 0) {
    const double edges = static_cast<double>(stage.edges) * (measured ? stage.done : 1);
    line += fmt::format("  {:6.2f} M edges/s", edges / stage.seconds / 1e6);
  }
  if (measured && stage.done < 1)
    line += fmt::format("  {} left", duration(stage.seconds * (1 / stage.done - 1)));
  return line + '\n';
}

bool can_redraw() {
  const char* const type = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (type == nullptr || std::string_view(type) != "dumb");
}

}  // namespace

void tell(std::string_view text) { write_all(STDERR_FILENO, text); }

Console::Console(bool quiet) : quiet_(quiet), terminal_(can_redraw()) {}

Console::~Console() {
  for (; live_lines_ > 0; --live_lines_) tell("\x1b[A\x1b[K");
}

Hooks Console::hooks() {
  Hooks hooks;
  if (!quiet_) hooks.progress = [this](const std::vector<StageProgress>& stages) { show(stages); };
  hooks.message = [this](Severity severity, const std::string& text) {
    if (severity == Severity::kWarning) return print(fmt::format("lfrgen: warning: {}\n", text));
    if (!quiet_) print(fmt::format("lfrgen: {}\n", text));
  };
  return hooks;
}

void Console::show(const std::vector<StageProgress>& stages) {
  std::string lines;
  std::size_t live = 0;
  for (const StageProgress& stage : stages) {
    double& last = last_shown_[stage.name];
    if (!stage.finished && !terminal_ && stage.seconds < last + kPlainInterval) continue;
    last = stage.finished ? 0 : stage.seconds;
    lines += line_for(stage);
    live += terminal_ && !stage.finished ? 1 : 0;
  }
  print(lines);
  live_lines_ = live;
}

void Console::print(const std::string& lines) {
  const std::string erase = live_lines_ > 0 ? fmt::format("\x1b[{}A\x1b[J", live_lines_) : "";
  live_lines_ = 0;
  tell(erase + lines);
}

}  // namespace lfrgen
