#include "model/options/input.hpp"

#include <filesystem>

#include "core/formats/reading/edge_lists/edge_columns.hpp"
#include "core/formats/writing/node_columns.hpp"
#include "core/options/bindings.hpp"

namespace lfrgen {
namespace {

using namespace rows;

OptionRows graph_rows() {
  return {{"Input", "input", input_file(&GraphInput::graph, "GRAPH"),
           "the graph; - is standard input"}};
}

ColumnNames columns_in(const Setting& setting, std::string_view roles, std::size_t most) {
  ColumnNames names(setting.text);
  if (names.size() < 2 || names.size() > most)
    setting.reject(fmt::format("is not {}, each a heading or a number from 1", roles));
  return names;
}

OptionRows parsing_rows() {
  using enum Choice;
  // A reader finds the compression for itself.
  const auto format = bound(
      &ReadOptions::format, "FORMAT",
      [](const Setting& setting) { return &setting.input_format(); }, kNotFromField);
  const std::string only_read =
      format_names("or", [](const Format& each) { return each.write == nullptr; });
  return {{"Input", "input-format", format,
           fmt::format("as --format, or {} (default: from content and name)", only_read),
           kRecordedAsGiven},
          {"Input", "columns",
           bound(&ReadOptions::columns, kEdgeColumnOption.roles, edge_columns_in, kNotFromField),
           "the columns of a table that hold the edges, by heading or by number from 1 (default: "
           "from the headings, else the first)",
           kRecordedAsGiven},
          {"Input", "header",
           choice(&ReadOptions::header, {{"auto", kAuto}, {"yes", kYes}, {"no", kNo}}),
           "whether a table starts with column names (auto)", kRecordedAsGiven},
          {"Input", "ids",
           choice(&ReadOptions::names, {{"auto", kAuto}, {"names", kYes}, {"numbers", kNo}}),
           "what a table's node ids are; names also says that a matrix's rows have some (auto)",
           kRecordedAsGiven},
          {"Input", "strict", flag(&ReadOptions::strict),
           "refuse loops, repeated edges, one-way arcs and weights instead of dropping them",
           kUnrecorded}};
}

OptionRows directed_rows() {
  return {{"Input", "directed", flag(&KindChoice::directed),
           "edges are arcs from the first node to the second, and in- and out-degrees are kept"}};
}

OptionRows bipartite_rows() {
  return {
      {"Input", "bipartite", flag(&KindChoice::bipartite),
       "first and second nodes are two sides, a matrix's rows and columns, with ids of their own"}};
}

void complete_kind(Arguments& arguments) { arguments.get<KindChoice>().check(); }

OptionRows kept_weight_rows() {
  using enum WeightInput::Use;
  return {{"Input", "weights", choice(&WeightInput::use, {{"drop", kDrop}, {"keep", kKeep}}),
           "whether the edges' weights are read (drop)"}};
}

OptionRows community_rows() {
  return {{"Input", "communities", input_file(&CommunityInput::source, "FILE|ATTRIBUTE"),
           "a file of the graph's communities, or the attribute of its nodes that has them"}};
}

void complete_communities(Arguments& arguments) {
  const std::optional<Input>& source = arguments.get<CommunityInput>().source;
  if (source && kind_of(arguments) == GraphKind::kBipartite)
    arguments.reject(source, not_for(GraphKind::kBipartite));
}

OptionRows layout_rows() {
  return {{"Input", "input-community-format", choice(&CommunityInput::layout, community_layouts()),
           "as --community-format (default: from content and name)"},
          {"Input", "community-columns",
           bound(&CommunityInput::columns, kCommunityColumnOption.roles, community_columns_in,
                 kNotFromField),
           "the columns of a table that hold the nodes and their communities, by heading or by "
           "number from 1 (default: from the headings, else the first and all others)",
           kRecordedAsGiven},
          {"Input", "no-community", text(&CommunityInput::no_community, "LABEL|none"),
           "the label of nodes that are in no community (default: NA, NaN and -1 among numbers)"}};
}

void complete_layout(Arguments& arguments) {
  auto& input = arguments.get<CommunityInput>();
  arguments.check_needs("community-columns", "communities");
  if (!input.source) input.no_community.reset();
  if (input.source && !input.no_community) input.no_community = kUsualLabels;
}

}  // namespace

const OptionGroup kGraphOptions{graph_rows};
const OptionGroup kParsingOptions{parsing_rows};
const OptionGroup kDirectedOptions{directed_rows};
const OptionGroup kBipartiteOptions{bipartite_rows, complete_kind};
const OptionGroup kKeptWeightOptions{kept_weight_rows};
const OptionGroup kCommunityInputOptions{community_rows, complete_communities};
const OptionGroup kCommunityLayoutOptions{layout_rows, complete_layout};

Alternatives<std::optional<CommunityLayout>> community_layouts() {
  return {{"nodes", CommunityLayout::kNodes}, {"members", CommunityLayout::kMembers}};
}

void KindChoice::check(std::string_view further_fix) const {
  if (directed && bipartite)
    refuse("--directed and --bipartite contradict each other. Give one of them{}", further_fix);
}

GraphKind kind_of(const Arguments& arguments) {
  return arguments.get_or_defaults<KindChoice>().kind();
}

std::string not_for(GraphKind kind) {
  return fmt::format("is not for {} graphs. Leave it out", name_of(kind));
}

bool is_graph_with_attributes(const std::string& path) {
  const Format* const format = format_of_path(path);
  return format != nullptr && format->holds_communities;
}

// A file of that name comes first. The graph's own file stands for the attribute that we write.
std::optional<std::string> community_attribute(const std::string& name, const std::string& graph) {
  namespace fs = std::filesystem;
  constexpr std::string_view kPrefix = "attribute:";
  if (name == "-" || name == kArrayName) return std::nullopt;
  std::error_code ignored;
  if (!fs::exists(name, ignored))
    return name.substr(name.starts_with(kPrefix) ? kPrefix.size() : 0);
  if (!is_graph_with_attributes(name) || !fs::equivalent(name, graph, ignored)) return std::nullopt;
  return std::string(kCommunitiesColumn.attribute);
}

ReadOptions reading_of(const Arguments& arguments) {
  ReadOptions reading = arguments.get_or_defaults<ReadOptions>();
  const std::optional<Input>& graph = arguments.get_or_defaults<GraphInput>().graph;
  const std::optional<Input>& communities = arguments.get_or_defaults<CommunityInput>().source;
  reading.kind = kind_of(arguments);
  reading.keeps_weights = arguments.get_or_defaults<WeightInput>().keeps();
  reading.replays = graph && graph->is_replayed;
  if (graph && communities)
    reading.community_attribute = community_attribute(communities->path, graph->path);
  return reading;
}

CommunityReading community_reading_of(const Arguments& arguments) {
  return community_reading_of(arguments.get<CommunityInput>());
}

CommunityReading community_reading_of(const CommunityInput& input) {
  CommunityReading how{input.layout, input.hints, input.no_community.value()};
  how.columns.named = input.columns;
  how.columns.replays = input.source.value().is_replayed;
  return how;
}

ColumnNames edge_columns_in(const Setting& setting) {
  return columns_in(setting, kEdgeColumnOption.roles, 3);
}

ColumnNames community_columns_in(const Setting& setting) {
  return columns_in(setting, kCommunityColumnOption.roles, Fields::kAll);
}

}  // namespace lfrgen
