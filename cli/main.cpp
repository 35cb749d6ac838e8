#include <malloc.h>

#include <csignal>
#include <cstdio>
#include <nlohmann/json.hpp>

#include "cli/console.hpp"
#include "cli/help.hpp"
#include "cli/tables.hpp"
#include "core/formats/files/output_file.hpp"
#include "core/support/error_text.hpp"
#include "pipeline/jobs/jobs.hpp"

namespace lfrgen {
namespace {

using Words = std::vector<std::string>;

bool contains(const Words& words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

void print(std::string_view text) { OutputFile("-", false).write(text); }

std::string run_job(Command command, const Settings& settings, Session& session) {
  switch (command) {
    case kRealize: return to_text(realize_job(settings, nullptr, session));
    case kRandomize: return to_text(randomize_job(settings, {}, session));
    case kConvert: return to_text(convert_job(settings, session));
    case kStats: return to_text(stats_job(settings, session));
    default: return to_text(generate_to_folder(settings, session));
  }
}

void run_classic(const Words& flags) {
  const bool quiet = contains(flags, "--quiet");
  std::string manifest;
  Session::run(Console(quiet).hooks(),
               [&](Session& session) { manifest = to_text(classic(flags, session)); });
  if (!quiet) std::fputs(summary_table(manifest).c_str(), stderr);
}

void run_command(const CommandSpec& spec, const Words& words) {
  if (contains(words, "--help") || contains(words, "-h")) return print(command_help(spec));
  if (spec.command == kClassic) return run_classic(words);
  const Settings settings(parse_command_line(words, spec.command), spec.command);
  const bool quiet = settings.flag("quiet");
  const bool json = settings.flag("json");
  std::string result;
  Session::run(Console(quiet || json).hooks(),
               [&](Session& session) { result = run_job(spec.command, settings, session); });
  if (spec.command == kStats) return print(json ? result : stats_table(result));
  if (settings.flag("dry-run")) return print(plan_table(result));
  if (!quiet) std::fputs(summary_table(result).c_str(), stderr);
}

void run(std::string_view program, Words words) {
  if (program.substr(program.rfind('/') + 1) == "benchmark") words.insert(words.begin(), "classic");
  if (words.size() == 2 && words.front() == "help") words = {words.back(), "--help"};
  if (words.empty()) refuse("a command is missing\n\n{}", general_help());
  const std::string name = words.front();
  if (name == "--help" || name == "-h" || name == "help") return print(general_help());
  if (name == "--version") return print(fmt::format("lfrgen {}\n", version()));
  if (name == "--manual") return print(manual_page());
  if (name == "--completion") return print(bash_completion());
  for (const CommandSpec& spec : command_table()) {
    if (spec.name == name) return run_command(spec, Words(words.begin() + 1, words.end()));
  }
  refuse(
      "{} is not a command. Use generate, realize, randomize, convert, stats or classic; see "
      "'lfrgen --help'",
      excerpt(name));
}

// Unfinished files have no names, so a signal that ends the process at once leaves nothing behind.
void prepare_process() {
  for (const int number : {SIGINT, SIGTERM, SIGPIPE}) std::signal(number, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file sizes is reported like a full disk.
  // A fixed threshold keeps malloc from holding on to large blocks that STXXL has freed.
  mallopt(M_MMAP_THRESHOLD, 256 * kKiB);
}

}  // namespace
}  // namespace lfrgen

int main(int argc, char** argv) {
  try {
    lfrgen::prepare_process();
    lfrgen::run(argv[0], {argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "lfrgen: error: %s\n", error.what());
    return dynamic_cast<const lfrgen::InputError*>(&error) != nullptr ? 2 : 1;
  }
}
