#include "model/options/communities.hpp"

#include "core/formats/text/fields.hpp"
#include "core/options/bindings.hpp"
#include "core/options/numbers.hpp"
#include "model/options/degree_law.hpp"
#include "model/options/finishers.hpp"
#include "model/options/input.hpp"

namespace lfrgen {
namespace {

using namespace rows;

constexpr unsigned kOfGiven = kFoundation | kNotInFirstRevision;

OptionRows mixing_rows() {
  return {{"Communities",
           "mixing",
           real(&MixingChoice::mu, "MU", 0, 1),
           "share of the edges that leave their communities; in LFR, of each node's. Like the "
           "other numbers of the "
           "model, it makes a sweep as a list 0.1,0.3 or a range 0.1:0.8:0.1",
           kSweeps,
           {"node-mixing"}}};
}

OptionRows node_mixing_rows() {
  using enum MixingRule;
  return {
      {"Communities", "node-mixing", input_file(&MixingChoice::by_node, "FILE"),
       "a MU for each node, instead of one for all", kOfGiven},
      {"Communities", "mixing-rule",
       choice(&MixingChoice::rule, {{"mean", kMean}, {"at-most", kAtMost}, {"at-least", kAtLeast}}),
       "whether MU is each node's mean or a bound (mean)"}};
}

void complete_mixing(Arguments& arguments) {
  auto& mixing = arguments.get<MixingChoice>();
  if (mixing.mu || mixing.by_node) return;
  if (arguments.get_or_defaults<Replication>().keeps_split) {
    if (mixing.rule != MixingRule::kMean) arguments.check_needs("mixing-rule", "mixing");
    return;
  }
  mixing.mu = arguments.get_or_defaults<WeightLaw>().mixing;
  if (!mixing.mu)
    arguments.required(mixing.mu, "give the share of edges between communities, from 0 to 1");
}

OptionRows size_rows() {
  return {{"Communities",
           "min-community",
           whole(&SizeLaw::min, "S", 1),
           "smallest community (default: a feasible one, printed)",
           kSweeps | kChosen,
           {"community-sizes"}},
          {"Communities",
           "max-community",
           whole(&SizeLaw::max, "S", 1),
           "largest community (default: a feasible one, printed)",
           kSweeps | kChosen,
           {"community-sizes"}},
          {"Communities",
           "community-exponent",
           exponent(&SizeLaw::exponent),
           "exponent of the power law, with either sign (1)",
           kSweeps,
           {"community-sizes"}},
          {"Communities", "community-sizes", input_list(&SizeLaw::given, "community size"),
           "the size of each community, instead of a power law"}};
}

/// Nothing unless it ends in a per cent sign.
std::optional<double> percentage_in(const Setting& setting) {
  const std::string_view text = trimmed(setting.text);
  if (!text.ends_with('%')) return std::nullopt;
  const std::optional<double> value = parse_real(trimmed(text.substr(0, text.size() - 1)));
  if (!value || *value < 0 || *value > 100) setting.reject("is not a share from 0% to 100%");
  return value;
}

/// A share counts as one node until their number is known, unless it is 0.
Node some_nodes_in(const Setting& setting) {
  if (const std::optional<double> percentage = percentage_in(setting))
    return *percentage > 0 ? 1 : 0;
  return static_cast<Node>(setting.count(0, kMaxNodes));
}

OptionRows overlap_rows() {
  return {{"Communities", "overlapping-nodes", bound(&Overlap::nodes, "N|P%", some_nodes_in),
           "nodes in several communities, or their share of all, such as 10% (0)", kSweeps},
          {"Communities", "memberships", whole(&Overlap::memberships, "N", 0),
           "communities of each such node (2)", kSweeps}};
}

void complete_overlap(Arguments& arguments) {
  auto& overlap = arguments.get<Overlap>();
  if (overlap.nodes > 0) reject_below_two(arguments, overlap.memberships);
  overlap.memberships = std::max(overlap.memberships, 2U);
}

OptionRows outlier_rows() {
  return {{"Communities", "outliers", bound(&Outliers::nodes, "N|P%", some_nodes_in),
           "nodes in no community, or their share of all, such as 5% (0)",
           kSweeps | kUnlessDefault | kNotInFirstRevision}};
}

void complete_outliers(Arguments& arguments) {
  if (arguments.get<Outliers>().nodes > 0) arguments.check_apart("clustering", "outliers");
}

OptionRows given_rows() {
  return {{"Input",
           "communities",
           input_file(&CommunityInput::source, "FILE|ATTRIBUTE"),
           "each node's communities, instead of drawn ones; with --like, also an attribute of its "
           "nodes",
           kOfGiven,
           {},
           {&kSizeLawOptions, &kOverlapOptions}}};
}

OptionRows replica_rows() {
  return {
      {"Input",
       "like",
       input_file(&GraphInput::graph, "GRAPH"),
       "make a replica of this graph and its --communities: each node keeps its internal and its "
       "external degree",
       kOfGiven,
       {},
       {&kGraphSizeOptions, &kDegreeLawOptions}},
      {"Variants", "scale", whole(&Replication::scale, "K", 1),
       "with --like: so many times the nodes, edges and communities (1)",
       kSweeps | kUnlessDefault}};
}

}  // namespace

const OptionGroup kMixingOptions{mixing_rows};
const OptionGroup kNodeMixingOptions{node_mixing_rows, complete_mixing};
const OptionGroup kSizeLawOptions{size_rows};
const OptionGroup kOverlapOptions{overlap_rows, complete_overlap};
const OptionGroup kOutlierOptions{outlier_rows, complete_outliers};
const OptionGroup kGivenCommunityOptions{given_rows};
const OptionGroup kReplicaOptions{replica_rows};

void resolve_shares(Arguments& arguments, Node nodes) {
  const auto resolve = [&](std::string_view option, Node& some) {
    const Setting* const setting = arguments.settings().find(option);
    if (const auto percentage = setting != nullptr ? percentage_in(*setting) : std::nullopt)
      some = static_cast<Node>(std::llround(nodes * *percentage / 100));
  };
  if (arguments.find<Overlap>() != nullptr)
    resolve("overlapping-nodes", arguments.get<Overlap>().nodes);
  if (arguments.find<Outliers>() != nullptr) resolve("outliers", arguments.get<Outliers>().nodes);
}

Spelling spelling_with_mixing(const Arguments& arguments) {
  const Spelling& spelling = arguments.spelling();
  return arguments.uses("node-mixing") ? spelling.with("mixing", "--node-mixing averaging")
                                       : spelling;
}

}  // namespace lfrgen
