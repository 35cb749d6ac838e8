#pragma once

#include <memory>
#include <vector>

#include "core/support/figures.hpp"
#include "pipeline/options/command.hpp"

// Every option, declared once. The parsers of the command line and of configs, the typed request,
// the manifest's options, the help, the manual page and the completion are all made from the table.

namespace lfrgen {

struct Request;
struct Setting;

/// Joins an option to its field of the request.
class Binding {
 public:
  virtual ~Binding() = default;
  /// Parses and stores a value, or refuses it.
  virtual void bind(const Setting& setting, Request& request) const = 0;
  /// The field as a manifest has it, or undefined.
  virtual Figure::Value value(const Request& request) const = 0;
  virtual const void* field(const Request& request) const = 0;

  /// For the help; empty for a switch.
  std::string argument;
  /// The values of an option that has only a few.
  std::vector<std::string_view> alternatives;
  /// For an option that names a file of numbers: what one of them is called.
  std::string_view listed_noun;
};

struct OptionSpec {
  enum Trait : unsigned {
    /// A list or a range of values makes a sweep.
    kSweeps = 1,
    /// It is about where and with what a job runs, and not about its result.
    kCircumstance = 2,
    /// Manifests leave it out.
    kUnrecorded = 4,
    /// Manifests have the user's own text, if there is any.
    kRecordedAsGiven = 8,
    /// In a config, it names a file that is looked for beside the config first.
    kInputFile = 16,
    /// It may be given several times.
    kRepeats = 32,
    /// It may stand beside its rivals.
    kTolerant = 64,
    /// It means nothing to a randomiser that switches edges.
    kForTrades = 128,
    /// It belongs to a variant of the benchmark, and is recorded only with that.
    kOfVariant = 256,
    /// It names an input that manifests know by its absolute path and its hash.
    kHashed = 512,
    /// A replica has it from its graph, and records it only if it is given.
    kUnlessReplica = 1024,
  };

  std::string_view group;
  std::string_view name;
  unsigned commands;
  std::shared_ptr<const Binding> binding;
  std::string help;
  unsigned traits = 0;
  /// Other ways to say the same. If the command line uses one, the other is dropped from the
  /// config.
  std::vector<std::string_view> rivals{};

  bool is(Trait trait) const { return (traits & trait) != 0; }
  bool applies_to(Command command) const { return (commands & command) != 0; }
};

/// Two rows may have one name, for different commands.
std::span<const OptionSpec> option_table();
/// The rows of one command.
std::span<const OptionSpec> option_table(Command command);

/// The option of `command` that a config key or API name means: case, `_` for `-` and leading
/// dashes do not matter. Otherwise refuses it, after `where`, with the likeliest spelling.
const OptionSpec& find_option(std::string_view name, Command command, const std::string& where);

}  // namespace lfrgen
