#include "core/formats/writing/node_lists.hpp"

#include "core/formats/files/digest.hpp"
#include "core/formats/text/decimal.hpp"
#include "core/formats/text/fields.hpp"
#include "core/formats/writing/lines.hpp"
#include "core/formats/writing/pairs.hpp"
#include "core/graph/member_lists.hpp"

namespace lfrgen {
namespace {

void append_node(std::string& text, Node node, const CommunityFile& style,
                 void (*append_name)(std::string&, std::string_view)) {
  if (style.labels != nullptr) return style.labels->append_id(text, node, append_name);
  append_decimal(text, Count{node} + (style.as_original ? 1 : 0));
}

/// The usual file has two numbers on each line, like an edge list.
void write_partition(CopiedMemberships memberships, OutputFile& file, Progress& progress) {
  Buffer<Edge> pairs;
  GraphWriter::Chunk chunk;
  for (Node node = 0; node < memberships.nodes(); pairs.clear()) {
    progress.check();
    for (; node < memberships.nodes() && pairs.size() < GraphWriter::kChunkEdges; ++node)
      memberships.for_each(node, [&](Community only) { pairs.push_back(make_arc(node, only)); });
    chunk.edges = pairs;
    file.write(format_pairs(chunk, ' ', 0));
  }
}

// One community can be most of the graph, so the work is dealt by seats and not by lines.
void write_members(const Memberships& memberships, Node copies, const CommunityFile& style,
                   OutputFile& file, Progress& progress) {
  const MemberLists lists(memberships);
  const auto seats = static_cast<Index>(lists.members.size());
  write_lines(copies * seats, file, [&](Index index, std::string& text) {
    progress.check_at(index);
    const Index seat = index % seats;
    append_node(text, index / seats * memberships.nodes() + lists.members[seat], style,
                append_cell);
    text += std::binary_search(lists.offsets.begin(), lists.offsets.end(), seat + 1) ? '\n' : '\t';
  });
}

}  // namespace

std::optional<std::string_view> unfit_name(const Format& format, const NodeLabels& labels) {
  for (Node node = 0; node < labels.names.size(); ++node) {
    if (!format.holds_name(labels.names[node])) return labels.names[node];
  }
  for (const NodeLabels& side : labels.sides) {
    if (const auto name = unfit_name(format, side)) return name;
  }
  return std::nullopt;
}

bool needs_id_map(const Format& format, const NodeLabels& labels, Node nodes) {
  if (format.ids == Format::Ids::kAny) return unfit_name(format, labels).has_value();
  if (format.ids == Format::Ids::k32Bits)
    return labels.named() || labels.largest_number(nodes) > kNoNode;
  const NodeLabels& heads = labels.of_heads();
  if (!labels.consecutive() || labels.of_tails().base > format.first_id()) return true;
  if (!format.counts_sides_as_one) return heads.base > format.first_id();
  return !heads.positional && heads.base != labels.of_tails().base + labels.rows;
}

const NodeLabels* ids_beside(const Format& format, const NodeLabels& labels, Node nodes) {
  return format.has_ids() && !needs_id_map(format, labels, nodes) ? &labels : nullptr;
}

void write_id_map(const Format& format, const NodeLabels& labels, Node nodes, OutputFile& file,
                  Node copies) {
  write_lines(copies * nodes, file, [&](Node node, std::string& text) {
    const bool starts_anew = node >= labels.rows && !format.counts_sides_as_one;
    append_decimal(text, node - (starts_anew ? labels.rows : 0) + format.first_id());
    text += '\t';
    labels.append_id(text, node % nodes, append_cell);
    if (!labels.sides.empty()) text += node < labels.rows ? "\trow" : "\tcolumn";
    text += '\n';
  });
}

void write_communities(CopiedMemberships memberships, const CommunityFile& style, OutputFile& file,
                       Progress& progress) {
  if (style.layout == CommunityLayout::kMembers)
    return write_members(memberships.original(), memberships.copies(), style, file, progress);
  const bool is_plain =
      (style.labels == nullptr || (style.labels->consecutive() && style.labels->base == 0)) &&
      !style.as_original && style.names == nullptr;
  if (is_plain && memberships.original().is_partition())
    return write_partition(memberships, file, progress);
  write_lines(memberships.nodes(), file, [&](Node node, std::string& text) {
    progress.check_at(node);
    Count seats = 0;
    memberships.for_each(node, [&](Community /*community*/) { ++seats; });
    append_node(text, node, style, append_field);
    text += style.as_original ? '\t' : ' ';
    memberships.for_each(node, [&](Community community) {
      style.names != nullptr ? append_field(text, (*style.names)[community])
                             : append_decimal(text, Count{community} + (style.as_original ? 1 : 0));
      text += ' ';
    });
    if (seats > 0 && !(style.as_original && style.has_last_blank)) text.pop_back();
    if (seats == 0 && style.as_original) text += ' ';
    text += '\n';
  });
}

void write_values(std::span<const std::uint32_t> values, OutputFile& file, Digest& digest) {
  std::string text;
  for (std::size_t i = 0; i < values.size(); ++i) {
    append_decimal(text, values[i]);
    text += '\n';
    if (text.size() < 64 * kKiB && i + 1 < values.size()) continue;
    digest.add(std::as_bytes(std::span(text)));
    file.write(text);
    text.clear();
  }
}

}  // namespace lfrgen
