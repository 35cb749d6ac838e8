#include "core/formats/writing/node_lists.hpp"

#include "core/formats/text/decimal.hpp"
#include "core/formats/text/fields.hpp"
#include "core/formats/writing/lines.hpp"

namespace lfrgen {

std::optional<std::string_view> unfit_name(const Format& format, const NodeLabels& labels) {
  for (Node node = 0; node < labels.names.size(); ++node) {
    if (!format.holds_name(labels.names[node])) return labels.names[node];
  }
  return std::nullopt;
}

bool needs_id_map(const Format& format, const NodeLabels& labels, Node nodes) {
  if (format.ids == Format::Ids::kAny) return unfit_name(format, labels).has_value();
  if (format.ids == Format::Ids::k32Bits)
    return labels.named() || (nodes > 0 && labels.number(nodes - 1) > kNoNode);
  return !labels.consecutive() || labels.base > format.first_id();
}

void write_id_map(const Format& format, const NodeLabels& labels, Node nodes, OutputFile& file) {
  write_lines(nodes, file, [&](Node node, std::string& text) {
    append_decimal(text, node + format.first_id());
    text += '\t';
    labels.append_id(text, node, append_cell);
    text += '\n';
  });
}

void write_communities(const Memberships& memberships, bool as_original, OutputFile& file,
                       Progress& progress) {
  const Count base = as_original ? 1 : 0;
  write_lines(memberships.nodes(), file, [&](Node node, std::string& text) {
    progress.check_at(node);
    append_decimal(text, node + base);
    text += as_original ? '\t' : ' ';
    for (const Community community : memberships.of(node)) {
      append_decimal(text, community + base);
      text += ' ';
    }
    if (!as_original) text.pop_back();
    text += '\n';
  });
}

void write_values(std::span<const std::uint32_t> values, OutputFile& file) {
  write_lines(static_cast<Node>(values.size()), file, [&](Node line, std::string& text) {
    append_decimal(text, values[line]);
    text += '\n';
  });
}

}  // namespace lfrgen
