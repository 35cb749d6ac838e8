#include "pipeline/commands/null_tests/backbone_output.hpp"

#include "core/formats/text/fields.hpp"
#include "pipeline/commands/steps/output.hpp"
#include "pipeline/commands/steps/tables.hpp"

namespace lfrgen {
namespace {

constexpr std::array<const char*, 6> kColumns{"source",   "target", "shared",
                                              "expected", "p",      "p_corrected"};

Figure::Value id_of(const NodeLabels& labels, Node row) {
  return labels.named() ? Figure::Value(std::string(labels.names[row])) : labels.number(row);
}

}  // namespace

void TestedPairs::for_each_in_backbone(FunctionRef<void(Count, Edge, Degree)> visit) const {
  pairs.for_each([&](Count index, Edge pair, Degree shared) {
    if (corrected[index] <= alpha) visit(index, pair, shared);
  });
}

Figures TestedPairs::figures_of(Count index, Edge pair, Degree shared) const {
  const auto size = static_cast<double>(samples);
  const std::array<Figure::Value, kColumns.size()> values{
      id_of(labels, first(pair)),
      id_of(labels, second(pair)),
      Count{shared},
      static_cast<double>(tally.shared[index]) / size,
      (tally.extreme[index] + 1) / (size + 1),
      corrected[index]};
  Figures figures;
  for (std::size_t i = 0; i < values.size(); ++i) figures.push_back({kColumns[i], values[i]});
  return figures;
}

BackboneOutput::BackboneOutput(const Job& job, const std::optional<std::string>& table,
                               Session& session)
    : lists_pairs_(job.wants_json()),
      outputs_(job.arguments.get<Output>().force, job.arguments.files()) {
  const Arguments& arguments = job.arguments;
  const auto& output = arguments.get<Output>();
  if (output.path) {
    const FileType type = type_at(arguments, *output.path);
    type.format->check_holds({});
    if (arguments.files().is_read(*output.path))
      arguments.reject(output.path, "is the input. Name another file");
    graph_.emplace(*output.path, type, output.force, arguments.files(), session);
    graph_->ignore_isolated_nodes();
    graph_->open(session.team());
  }
  if (table || (!output.path && !lists_pairs_))
    table_ = &(graph_ ? graph_->outputs() : outputs_).add(table.value_or("-"), "table");
}

std::size_t BackboneOutput::least_memory(Count pairs) const {
  return graph_ ? sizeof(Edge) * pairs + graph_->least_memory(pairs) : 0;
}

void BackboneOutput::write(const TestedPairs& tested, Node rows, Manifest& manifest,
                           Context context) {
  Count size = 0;
  if (lists_pairs_) manifest.pairs.emplace();
  tested.for_each_in_backbone([&](Count index, Edge pair, Degree shared) {
    ++size;
    if (manifest.pairs) manifest.pairs->push_back(tested.figures_of(index, pair, shared));
  });
  manifest.realised.push_back({"backbone_pairs", size});
  if (table_ != nullptr) write_table(tested);
  graph_ ? write_graph(tested, rows, size, context) : outputs_.commit();
}

void BackboneOutput::write_table(const TestedPairs& tested) {
  const std::vector<std::string> names(kColumns.begin(), kColumns.end());
  std::string text = csv_headings(names);
  tested.for_each_in_backbone([&](Count index, Edge pair, Degree shared) {
    text += csv_line(names, tested.figures_of(index, pair, shared));
    if (text.size() >= 64 * kKiB) table_->write(std::exchange(text, {}));
  });
  table_->write(text);
}

void BackboneOutput::write_graph(const TestedPairs& tested, Node rows, Count size,
                                 Context context) {
  Buffer<Edge> edges;
  edges.reserve(size);
  tested.for_each_in_backbone([&](Count, Edge pair, Degree) { edges.push_back(pair); });
  Buffer<Degree> degrees(rows, 0);
  add_to_degrees(edges, degrees, degrees);
  graph_.value().run({DegreeSequence::of(degrees), EdgeStream(std::move(edges)), tested.labels, {}},
                     context.without(sizeof(Edge) * size));
}

}  // namespace lfrgen
