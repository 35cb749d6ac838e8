#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/support/figures.hpp"

// Each option is declared once, as a row of a group. The parsers of the command line and of
// configs, sweeps, manifests, the help, the manual page and the completion all follow from the
// rows.

namespace lfrgen {

class Arguments;
struct OptionGroup;
struct Setting;

using OptionGroups = std::vector<const OptionGroup*>;

/// Joins an option to a field of its group's struct. bindings.hpp has the kinds.
class Binding {
 public:
  virtual ~Binding() = default;
  /// Adds the struct with its defaults, unless it is there.
  virtual void add_struct(Arguments& arguments) const = 0;
  /// Parses and stores a value, or refuses it.
  virtual void bind(const Setting& setting, Arguments& arguments) const = 0;
  /// The field as a manifest has it, or undefined.
  virtual Figure::Value value(const Arguments& arguments) const = 0;
  virtual Figure::Value default_value() const = 0;
  virtual const void* field(const Arguments& arguments) const = 0;

  /// For the help; empty for a switch.
  std::string argument;
  /// The values of an option that has only a few, or the words that an input takes in place of a
  /// file.
  std::vector<std::string_view> alternatives;
  /// Whether it takes numbers from 0 to 1, so that "0,3" is no list.
  bool is_share = false;
  /// Whether it names a file that the job reads. The file is then looked for beside a config,
  /// recorded with its path and hash, checked on a replay, and kept from being replaced by a file
  /// of another kind.
  bool is_input = false;
  /// If that file lists numbers: what one of them is called.
  std::string_view listed_noun;
  /// Whether a caller may give a number for each node in place of that file.
  bool takes_labels = false;
  /// Whether its text may be the content itself, in brackets. That counts as a keyword.
  bool takes_brackets = false;

  bool is_keyword(std::string_view text) const {
    return (takes_brackets && text.starts_with("[[")) ||
           std::find(alternatives.begin(), alternatives.end(), text) != alternatives.end();
  }
};

struct Option {
  enum Trait : unsigned {
    /// A list or a range of values makes a sweep.
    kSweeps = 1U << 0,
    /// It is about where and with what a job runs, and not about its result.
    kCircumstance = 1U << 1,
    /// Manifests leave it out.
    kUnrecorded = 1U << 2,
    /// Manifests have the user's own text, if there is any.
    kRecordedAsGiven = 1U << 3,
    /// Manifests and the index of a sweep have it only if it departs from its default.
    kUnlessDefault = 1U << 4,
    /// It may be given several times.
    kRepeats = 1U << 5,
    /// It may stand beside its rivals.
    kTolerant = 1U << 6,
    /// It means nothing to a randomiser that switches edges.
    kForTrades = 1U << 7,
    /// If it is missing, a feasible value is chosen and announced.
    kChosen = 1U << 8,
    /// Revision 1 refuses it.
    kNotInFirstRevision = 1U << 9,
    /// Several processes refuse it.
    kOneProcess = 1U << 10,
    /// A benchmark is built on this input. So not even a file of its own kind may replace it, and a
    /// replay checks it even if the command line names it.
    kFoundation = 1U << 11,
  };

  /// The section of the help.
  std::string_view heading;
  std::string_view name;
  std::shared_ptr<const Binding> binding;
  std::string help;
  unsigned traits = 0;
  /// Other ways to say the same. Two are refused together, but one on the command line drops the
  /// other from the config.
  std::vector<std::string_view> rivals{};
  /// The groups of which every option is such a rival.
  OptionGroups replaces{};
  /// Set by the table.
  const OptionGroup* group = nullptr;

  bool is(Trait trait) const { return (traits & trait) != 0; }
};

using OptionRows = std::vector<Option>;

/// Options that commands and models take together.
struct OptionGroup {
  OptionRows (*rows)();
  /// Derives defaults and refuses contradictions, once all values are bound. Optional.
  void (*complete)(Arguments&) = nullptr;
};

/// By heading, and then in the order of the groups.
OptionRows rows_of(const OptionGroups& groups);

/// Adds the groups that `all` lacks, each just before the one that follows it in `more`.
void merge_groups(OptionGroups& all, const OptionGroups& more);

/// The options of one command.
struct OptionTable {
  OptionTable(std::string_view its_command, OptionGroups its_groups);

  /// Null if it has none of this name.
  const Option* find(std::string_view name) const;

  std::string_view command;
  OptionGroups groups;
  OptionRows rows;
  /// The options of all commands, to tell a misplaced option from a misspelt one.
  std::vector<std::string_view> all_names;
};

}  // namespace lfrgen
