#include "model/options/degree_law.hpp"

#include "core/options/bindings.hpp"
#include "model/options/communities.hpp"
#include "model/options/input.hpp"
#include "model/options/method.hpp"

namespace lfrgen {
namespace {

using namespace rows;

OptionRows size_rows() {
  return {{"Degrees",
           "nodes",
           whole(&DegreeLaw::nodes, "N", 1),
           "number of nodes, such as 1e6, 10M or 1_000_000",
           kSweeps | kTolerant,
           {"degrees"}},
          {"Degrees",
           "average-degree",
           real(&DegreeLaw::average, "K", 1, kMaxNodes),
           "mean degree",
           kSweeps,
           {"degrees"}}};
}

OptionRows law_rows() {
  return {
      {"Degrees",
       "min-degree",
       whole(&DegreeLaw::min, "K", 1),
       "smallest degree, instead of the mean",
       kSweeps,
       {"average-degree", "degrees"}},
      {"Degrees",
       "max-degree",
       whole(&DegreeLaw::max, "K", 1),
       "largest degree (default: a feasible one, printed)",
       kSweeps | kChosen,
       {"degrees"}},
      {"Degrees",
       "degree-exponent",
       exponent(&DegreeLaw::exponent),
       "exponent of the power law, with either sign (2); it makes a block model degree-corrected",
       kSweeps,
       {"degrees"}},
      {"Degrees", "degrees", input_list(&DegreeLaw::given, "degree"),
       "each node's degree, instead of a power law"}};
}

void complete_law(Arguments& arguments) {
  auto& law = arguments.get<DegreeLaw>();
  law.names = spelling_with_mixing(arguments);
  law.revision = arguments.get_or_defaults<Method>().revision;
  const auto is_used = [&](std::string_view option) { return arguments.uses(option); };
  const auto& others = arguments.table().find("degrees")->rivals;
  if (std::any_of(others.begin(), others.end(), is_used)) return;  // They replace the law.
  if (law.given)
    return take_listed_nodes(arguments, law.given->sorted.size(), "--degrees, which has");
  const bool lists_nodes = is_used("communities") || is_used("node-mixing");
  if (!lists_nodes && law.nodes == 0)
    arguments.required(law.nodes, "give the number of nodes, or --degrees FILE");
  if (arguments.gives(law.nodes)) reject_below_two(arguments, law.nodes);
  if (!law.min) arguments.required(law.average, "give it or --min-degree, or --degrees FILE");
}

OptionRows direction_rows() {
  using enum OutDegreeRule;
  return {{"Variants", "directed", flag(&KindChoice::directed),
           "arcs; the options of degrees and each node's mixing are then for the in-degrees",
           kUnlessDefault},
          {"Variants", "out-degrees",
           choice(&Direction::out_degrees, {{"even", kEven}, {"like-in", kLikeIn}}),
           "with --directed: they differ by at most one, or are the in-degrees dealt anew (even)",
           kUnlessDefault}};
}

void complete_direction(Arguments& arguments) {
  arguments.check_needs("out-degrees", "directed");
  if (!arguments.get<KindChoice>().directed || arguments.find<DegreeLaw>() == nullptr) return;
  std::optional<OutDegreeRule>& rule = arguments.get<Direction>().out_degrees;
  arguments.get<DegreeLaw>().out_degrees = rule = rule.value_or(OutDegreeRule::kEven);
}

}  // namespace

const OptionGroup kGraphSizeOptions{size_rows};
const OptionGroup kDegreeLawOptions{law_rows, complete_law};
const OptionGroup kDirectionOptions{direction_rows, complete_direction};

void take_listed_nodes(Arguments& arguments, Node listed, std::string_view lists) {
  Node& nodes = arguments.get<DegreeLaw>().nodes;
  if (arguments.gives(nodes) && nodes != listed)
    arguments.reject(nodes, fmt::format("contradicts {} {} values. Leave it out", lists, listed));
  nodes = listed;
}

void reject_below_two(const Arguments& arguments, const Node& field) {
  if (field < 2)
    arguments.reject(field, fmt::format("is not a whole number from 2 to {}", kMaxNodes));
}

}  // namespace lfrgen
