#include "cli/commands.hpp"

#include <malloc.h>

#include <csignal>

#include "cli/console.hpp"
#include "cli/help.hpp"
#include "core/formats/files/output_file.hpp"
#include "core/support/error_text.hpp"
#include "pipeline/commands/jobs.hpp"
#include "pipeline/commands/steps/tables.hpp"
#include "pipeline/options/classic_flags.hpp"
#include "pipeline/options/option_parser.hpp"

namespace lfrgen {
namespace {

bool contains(const Words& words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

void print(std::string_view text, const Runners& runners = {}) {
  if (runners.team.is_first()) OutputFile("-", false).write(text);
}

Manifest run_job(Command command, const Request& request, Session& session) {
  switch (command) {
    case kRealize: return realize_job(request, nullptr, session);
    case kRandomize: return randomize_job(request, {}, nullptr, session);
    case kConvert: return convert_job(request, nullptr, session);
    case kFit: return fit_job(request, session);
    default: return generate_job(request, nullptr, session);
  }
}

Manifest run_in_session(const Request& request, const Runners& runners) {
  Console console(request.quiet || request.json);
  Hooks hooks = console.hooks();
  hooks.cancelled = runners.has_failed;
  Manifest manifest;
  const auto job = [&](Session& session) { manifest = run_job(request.command, request, session); };
  Session::run(hooks, job, runners.team);
  return manifest;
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

void run_command(const CommandSpec& spec, const Words& words, const Runners& runners,
                 bool is_hierarchical = false) {
  if (contains(words, "--help") || contains(words, "-h")) return print(command_help(spec), runners);
  if (spec.command == kClassic) return run_classic(words, is_hierarchical);
  const Request request = Request::of(parse_command_line(words, spec.command), spec.command);
  if (spec.command == kStats) return run_stats(request);
  const Manifest manifest = run_in_session(request, runners);
  if (spec.command == kFit) return print(request.json ? to_json(manifest) : manifest.config);
  if (request.dry_run) return print(plan_table(manifest), runners);
  if (!request.quiet && runners.team.is_first()) tell(summary_table(manifest));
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

}  // namespace

// Unfinished files have no names, so a signal that ends the process at once leaves nothing behind.
void prepare_process() {
  for (const int number : {SIGINT, SIGTERM, SIGPIPE}) std::signal(number, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file sizes is reported like a full disk.
  std::set_terminate(end_with_message);
  // A fixed threshold keeps malloc from holding on to large blocks that STXXL has freed.
  mallopt(M_MMAP_THRESHOLD, 256 * kKiB);
}

void run_program(std::string_view program, Words words, const Runners& runners) {
  program = program.substr(program.rfind('/') + 1);
  if (program == "benchmark" || program == "hbenchmark")
    return run_command(spec_of(kClassic), words, runners, program == "hbenchmark");
  if (words.size() == 2 && words.front() == "help") words = {words.back(), "--help"};
  if (words.empty()) refuse("a command is missing\n\n{}", general_help());
  const std::string name = words.front();
  if (name == "--help" || name == "-h" || name == "help") return print(general_help(), runners);
  if (name == "--version") return print(fmt::format("lfrgen {}\n", version()), runners);
  if (name == "--manual") return print(manual_page(), runners);
  if (name == "--completion") return print(bash_completion(), runners);
  for (const CommandSpec& spec : command_table()) {
    if (spec.name == name) return run_command(spec, Words(words.begin() + 1, words.end()), runners);
  }
  refuse(
      "{} is not a command. Use generate, realize, randomize, convert, stats, fit or classic; see "
      "'lfrgen --help'",
      excerpt(name));
}

void tell_error(std::string_view cause) { tell(fmt::format("lfrgen: error: {}\n", cause)); }

int exit_status_of(const std::exception& error) {
  return dynamic_cast<const InputError*>(&error) != nullptr ? kStatusOfRefusal : 1;
}

}  // namespace lfrgen
