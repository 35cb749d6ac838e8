#pragma once

#include "core/formats/community_layout.hpp"
#include "core/formats/reading/graph/graph_reader.hpp"
#include "core/support/api_types.hpp"
#include "model/planted/planting.hpp"
#include "pipeline/options/command.hpp"
#include "pipeline/run/resources.hpp"
#include "randomization/method.hpp"

namespace lfrgen {

class FileRoles;
class Settings;
struct SweepPoint;

inline constexpr Count kMostInstances = 100'000;
/// What stands for the file of an option whose content is a caller's array.
inline constexpr const char* kArrayName = "(an array)";

/// Manifests have the rounds as a number even if they were chosen, and so have to say which it was.
enum class RoundsRule { kFixed, kAuto };

/// What becomes of an input's weights.
enum class WeightUse { kDrop, kKeep, kShuffle, kStrengths };

/// The degrees of a graph with arcs.
struct ListsOfEnds {
  std::shared_ptr<const GivenValues> of_tails;
  std::shared_ptr<const GivenValues> of_heads;
};

/// What a user asks of a job: every option, parsed and in its range. Feasibility is not checked.
struct Request {
  Command command = kGenerate;
  std::optional<std::string> config;

  /// At most one is set.
  bool directed = false;
  bool bipartite = false;

  /// For `generate`, the graph of `--like`.
  std::optional<std::string> input;
  ReadOptions reading;
  std::optional<WeightUse> weights;
  std::optional<std::string> communities;
  std::optional<std::string> macro_communities;
  std::optional<CommunityLayout> input_community_format;
  std::optional<std::string> node_mixing;
  /// What a caller has in place of the files of `input`, `communities` and `node_mixing`.
  const Arrays* arrays = nullptr;
  /// By option, those that a manifest in `config` has.
  Figures replayed_hashes;

  /// `realize` has only the degrees.
  LfrParameters lfr;
  std::optional<Node> scale;
  ListsOfEnds arc_degrees;
  ListsOfEnds sums;
  Method method;
  RoundsRule rounds_rule = RoundsRule::kAuto;
  std::optional<Count> seed;
  Count repeats = 1;
  Count samples = 1;
  Allowance allowance;

  std::optional<std::string> output;
  std::optional<FileType> format;
  std::optional<std::string> community_output;
  std::optional<CommunityLayout> community_format;
  std::optional<std::string> manifest;
  bool shards = false;
  bool dry_run = false;
  bool triangles = false;
  bool json = false;
  bool force = false;
  bool quiet = false;

  /// Set if it is a sweep. The other fields are then those of its first point.
  std::shared_ptr<const std::vector<SweepPoint>> sweep;
  /// Where the values came from.
  std::shared_ptr<const Settings> settings;

  static Request of(const Options& options, Command command);
  static Request of(const Settings& settings);
  /// `given` has to outlive it.
  static Request of(Options options, Command command, const Arrays& given);

  GraphKind kind() const {
    if (directed) return GraphKind::kDirected;
    return bipartite ? GraphKind::kBipartite : GraphKind::kUndirected;
  }
  /// Whether any graph and communities that it reads are a network to imitate.
  bool reads_network() const { return command == kGenerate || command == kFit; }
  bool is_replica() const { return command == kGenerate && input; }
  /// Whether it is one whose nodes keep their internal and external degrees.
  bool keeps_split() const { return is_replica() && !gives(lfr.mixing.mu) && !node_mixing; }
  /// Whether its graph has weights.
  bool is_weighted() const { return reading.keeps_weights || lfr.weight_mixing; }
  GraphShape with_weights(GraphShape shape) const {
    shape.weighted = is_weighted();
    return shape;
  }
  const ListsOfEnds& lists_of_ends() const { return bipartite ? sums : arc_degrees; }

  /// Puts the job under a revision, with that one's defaults.
  void adopt(Revision revision);

  /// The roles of the files that the job reads and writes.
  FileRoles& files() const;

  // These take one of this object's own fields, and speak of its option.

  /// Whether the user set it.
  bool gives(const auto& field) const { return gives_at(&field); }
  /// Refuses a value that the user set.
  [[noreturn]] void reject(const auto& field, std::string_view problem) const {
    reject_at(&field, problem);
  }
  /// Returns the field, or refuses the job if the user did not set it.
  template <class T>
  const T& required(const T& field, std::string_view purpose) const {
    require_at(&field, purpose);
    return field;
  }
  /// The field under its option's name.
  Figure figure(const auto& field) const { return figure_at(&field); }

 private:
  bool gives_at(const void* field) const;
  [[noreturn]] void reject_at(const void* field, std::string_view problem) const;
  void require_at(const void* field, std::string_view purpose) const;
  Figure figure_at(const void* field) const;
};

/// One combination of the swept values.
struct SweepPoint {
  /// Such as "mixing-0.1_rounds-5"; empty if only `--repeats` makes the sweep.
  std::string name;
  Request request;
};

/// Calls `body`, and says in a refusal which point it was about.
void at_sweep_point(const std::string& name, FunctionRef<void()> body);

}  // namespace lfrgen
