#include <malloc.h>

#include <csignal>

#include "cli/console.hpp"
#include "cli/help.hpp"
#include "cli/tables.hpp"
#include "core/formats/files/output_file.hpp"
#include "core/support/error_text.hpp"
#include "pipeline/jobs/jobs.hpp"
#include "pipeline/options/classic_flags.hpp"
#include "pipeline/options/option_parser.hpp"

namespace lfrgen {
namespace {

using Words = std::vector<std::string>;

bool contains(const Words& words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

void print(std::string_view text) { OutputFile("-", false).write(text); }

void tell_error(std::string_view cause) { tell(fmt::format("lfrgen: error: {}\n", cause)); }

Manifest run_job(Command command, const Request& request, Session& session) {
  switch (command) {
    case kRealize: return realize_job(request, nullptr, session);
    case kRandomize: return randomize_job(request, {}, nullptr, session);
    case kConvert: return convert_job(request, nullptr, session);
    case kFit: return fit_job(request, session);
    default: return generate_job(request, nullptr, session);
  }
}

void run_stats(const Request& request) {
  Figures figures;
  Session::run(Console(request.quiet || request.json).hooks(),
               [&](Session& session) { figures = stats_job(request, session); });
  print(request.json ? to_json(figures) : stats_table(figures));
}

void run_classic(const Words& words, bool is_hierarchical) {
  Classic made;
  try {
    const Request request = classic_request(words, is_hierarchical);
    Session::run(Console(request.quiet).hooks(),
                 [&](Session& session) { made = classic_job(request, session); });
    if (!request.quiet) tell(summary_table(made.manifest));
  } catch (const InputError& error) {
    refuse("{}{}", error.what(), stale_network_notice());
  } catch (const std::exception& error) {
    fail("{}{}", error.what(), stale_network_notice());
  }
  print(made.report);
}

void run_command(const CommandSpec& spec, const Words& words, bool is_hierarchical = false) {
  if (contains(words, "--help") || contains(words, "-h")) return print(command_help(spec));
  if (spec.command == kClassic) return run_classic(words, is_hierarchical);
  const Request request = Request::of(parse_command_line(words, spec.command), spec.command);
  if (spec.command == kStats) return run_stats(request);
  Manifest manifest;
  Session::run(Console(request.quiet || request.json).hooks(),
               [&](Session& session) { manifest = run_job(spec.command, request, session); });
  if (spec.command == kFit) return print(request.json ? to_json(manifest) : manifest.config);
  if (request.dry_run) return print(plan_table(manifest));
  if (!request.quiet) tell(summary_table(manifest));
}

void run(std::string_view program, Words words) {
  program = program.substr(program.rfind('/') + 1);
  if (program == "benchmark" || program == "hbenchmark")
    return run_command(spec_of(kClassic), words, program == "hbenchmark");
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
      "{} is not a command. Use generate, realize, randomize, convert, stats, fit or classic; see "
      "'lfrgen --help'",
      excerpt(name));
}

/// An error in a library's own thread, such as a thread that cannot start, reaches no handler.
[[noreturn]] void end_with_message() {
  static std::mutex only_one;
  only_one.lock();
  try {
    if (const std::exception_ptr error = std::current_exception()) std::rethrow_exception(error);
  } catch (const std::exception& error) {
    tell_error(fmt::format("{}. Lower --threads or --memory", error.what()));
    std::_Exit(1);
  }
  std::abort();
}

// Unfinished files have no names, so a signal that ends the process at once leaves nothing behind.
void prepare_process() {
  for (const int number : {SIGINT, SIGTERM, SIGPIPE}) std::signal(number, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file sizes is reported like a full disk.
  std::set_terminate(end_with_message);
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
    lfrgen::tell_error(error.what());
    return dynamic_cast<const lfrgen::InputError*>(&error) != nullptr ? 2 : 1;
  }
}
