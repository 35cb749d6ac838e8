#include "core/formats/reading/attributed/declared_nodes.hpp"

namespace lfrgen {
namespace {

constexpr std::array<std::string_view, 2> kNameAttributes{"label", "name"};
/// Enough to tell a user what there is.
constexpr std::size_t kMostAttributes = 20;

bool is_called(std::string_view attribute, std::string_view name) {
  return attribute.size() == name.size() && (attribute == name || lower_case(attribute) == name);
}

}  // namespace

DeclaredNodes::DeclaredNodes(const TextFile& file, const ReadOptions& options, Arcs& arcs,
                             IdTable ids)
    : file_(file),
      community_attribute_(options.community_attribute),
      arcs_(arcs),
      ids_(std::move(ids)),
      presumed_(ids_.size()) {}

bool DeclaredNodes::wants(std::string_view attribute) {
  const bool wanted = attribute == community_attribute_ ||
                      is_called(attribute, kNameAttributes[0]) ||
                      is_called(attribute, kNameAttributes[1]);
  if (!wanted) note_dropped(attribute);
  return wanted || is_called(attribute, SideAttribute::kNames[0]) ||
         is_called(attribute, SideAttribute::kNames[1]);
}

bool DeclaredNodes::is_weight(std::string_view attribute) {
  if (is_called(attribute, "weight") || is_called(attribute, "value")) return true;
  if (attribute != "id") note_dropped(attribute);
  return false;
}

void DeclaredNodes::weigh(std::string_view attribute, std::string_view value) {
  arcs_.add_weight(value, !is_called(attribute, "weight"));
}

void DeclaredNodes::note_dropped(std::string_view attribute) {
  std::vector<std::string>& noted = arcs_.other_attributes;
  attribute = attribute.substr(0, 100);
  if (noted.size() < kMostAttributes &&
      std::find(noted.begin(), noted.end(), attribute) == noted.end())
    noted.emplace_back(attribute);
}

void DeclaredNodes::set(Entry& entry, std::string_view attribute, std::string_view value) {
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (is_called(attribute, kNameAttributes[i])) entry.names[i] = value;
    if (is_called(attribute, SideAttribute::kNames[i])) entry.sides[i] = value;
  }
  if (attribute != community_attribute_) return;
  if (!arcs_.communities) arcs_.communities.emplace();
  // igraph writes NaN for a missing number, and NetworkX opens a list of one with a mark.
  if (lower_case(value) != "nan" && value != "_networkx_list_start")
    arcs_.communities->add_named(trimmed(value), kListSeparators, entry.communities);
  check_room(sizeof(Community) * entry.communities.capacity());
}

Node DeclaredNodes::index_of(std::string_view id) {
  const Node known = ids_.size();
  const Node index = ids_.add(id);
  if (index < known) return index;
  serial_ids_ = serial_ids_ && IdTable::is_serial(id);
  check_room();
  return index;
}

void DeclaredNodes::declare(Entry& entry) {
  flush_edges();
  const Node index = index_of(entry.id);
  arcs_.progress().check_at(index);
  if (index >= declared_.capacity()) check_room(index / 8 - declared_.capacity() / 8);
  declared_.grow(Count{index} + 1);
  if (declared_.test(index))
    file_.reject("a second node has the id {}. Give each its own", excerpt(entry.id));
  declared_.set(index);
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (entry.names[i].empty()) continue;
    names_[i].differs_from_ids |= entry.names[i] != entry.id;
    if (serial_ids_) give(names_[i], index, entry.names[i]);
    entry.names[i].clear();
  }
  for (std::size_t i = 0; i < sides_.size(); ++i) {
    if (!entry.sides[i].empty()) sides_[i].set(index, std::exchange(entry.sides[i], ""));
  }
  if (entry.communities.empty()) return;
  Memberships& memberships = arcs_.communities->memberships;
  check_room(sizeof(Community) * (index - std::min(index, memberships.nodes())));
  if (memberships.nodes() <= index) memberships.resize(Count{index} + 1);
  memberships.set(index, entry.communities);
  entry.communities.clear();
}

void DeclaredNodes::give(Names& names, Node index, std::string_view text) {
  if (names.shared) return;
  const Node known = names.texts.size();
  const Node at = names.texts.add(text);
  if (at < known && !arcs_.has_sides()) {
    names = {.shared = std::string(text), .differs_from_ids = true};
    return;
  }
  const std::size_t size = std::max<std::size_t>(names.of_node.size(), Count{index} + 1);
  check_room(sizeof(Node) * (size - names.of_node.size()));
  names.of_node.resize(size, kNoNode);
  names.of_node[index] = at;
}

void DeclaredNodes::add_edge(std::string_view source, std::string_view target, bool directed) {
  lines_[ends_.size() / 2] = file_.line_number();
  are_directed_[ends_.size() / 2] = directed;
  ends_.push(source);
  ends_.push(target);
  if (ends_.is_full()) flush_edges();
}

void DeclaredNodes::flush_edges() {
  if (ids_.needs_search()) ids_.prefetch(ends_);
  const auto end = [&](std::size_t i) {
    const Node known = ids_.size();
    const Node index = index_of(ends_[i]);
    if (index == known) early_.emplace_back(index, lines_[i / 2]);
    return index;
  };
  for (std::size_t i = 0; i < ends_.size(); i += 2) {
    const Node from = end(i);
    const Node to = end(i + 1);
    are_directed_[i / 2] ? arcs_.add(from, to) : arcs_.add_edge(from, to);
  }
  ends_.clear();
}

void DeclaredNodes::check_room(std::size_t more) {
  std::size_t bytes = more + ids_.memory() + declared_.capacity() / 8 +
                      sizeof(early_[0]) * early_.capacity() +
                      (arcs_.communities ? arcs_.communities->memory() : 0);
  for (const Names& names : names_)
    bytes += names.texts.memory() + sizeof(Node) * names.of_node.capacity();
  for (const SideAttribute& side : sides_) bytes += side.memory();
  if (arcs_.has_sides()) bytes += sides_memory(ids_.size());
  arcs_.check_room(bytes, ids_.size());
}

void DeclaredNodes::check_complete() const {
  std::string spare;
  for (const auto& [index, line] : early_) {
    if (index < declared_.capacity() && declared_.test(index)) continue;
    refuse(
        "{}, line {}: an edge has the end {}, but no node has that id. Add the node, or remove the "
        "edge",
        file_.name(), line, excerpt(ids_.at(index, spare)));
  }
}

std::optional<Bitmap> DeclaredNodes::find_columns() {
  const Node nodes = ids_.size();
  if (arcs_.declared.bipartite()) {
    Bitmap columns(nodes);
    for (Node node = arcs_.declared.first_side; node < nodes; ++node) columns.set(node);
    return columns;
  }
  const std::array found{sides_[0].columns(nodes, true), sides_[1].columns(nodes, false)};
  if (sides_[0].is_given() && !found[0]) {
    refuse("{}: the attribute 'bipartite' does not part the nodes into two sides. Give each 0 or 1",
           file_.name());
  }
  std::optional<Bitmap> columns = found[0] ? found[0] : found[1];
  for (std::size_t i = 0; i < found.size() && columns; ++i) {
    if (!found[i] || found[i].value().words() != columns->words()) continue;
    std::erase_if(arcs_.other_attributes,
                  [&](std::string_view name) { return is_called(name, SideAttribute::kNames[i]); });
  }
  return columns;
}

void DeclaredNodes::find_shared(Names& names, const Sides& sides) {
  std::string spare;
  for (const Buffer<Node>& side : sides) {
    Bitmap taken(side.empty() ? 0 : names.texts.size());
    for (const Node index : side) {
      const Node text = names.of_node[index];
      if (taken.test(text) && !names.shared) names.shared = names.texts.at(text, spare);
      taken.set(text);
    }
  }
}

/// A node that has none goes by its id.
const DeclaredNodes::Names* DeclaredNodes::choose_names(const Sides& sides) {
  std::string spare;
  for (Names& names : names_) {
    if (!serial_ids_ || !names.differs_from_ids) continue;
    if (!names.shared) check_room(sizeof(Node) * (ids_.size() - names.of_node.size()));
    for (Node index = 0; index < ids_.size() && !names.shared; ++index) {
      if (index >= names.of_node.size() || names.of_node[index] == kNoNode)
        give(names, index, ids_.at(index, spare));
    }
    find_shared(names, sides);
    if (!names.shared) return &names;
  }
  return nullptr;
}

void DeclaredNodes::note_unused_names(const Names* chosen) {
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (&names_[i] == chosen || !names_[i].differs_from_ids) continue;
    note_dropped(kNameAttributes[i]);
    if (chosen != nullptr || !names_[i].shared) continue;
    arcs_.notes.push_back(fmt::format("two nodes have the {} {}, so all go by their ids",
                                      kNameAttributes[i], excerpt(*names_[i].shared)));
  }
}

void DeclaredNodes::finish() {
  flush_edges();
  check_complete();
  arcs_.declared.marks_sides = sides_[0].is_given() || sides_[1].is_flag();
  std::string spare;
  Sides sides;
  if (arcs_.has_sides()) {
    check_room();
    sides = part_sides(arcs_, ids_.size(), find_columns(),
                       [&](Node index) { return std::string(ids_.at(index, spare)); });
  }
  const Names* const chosen = choose_names(sides);
  note_unused_names(chosen);
  const bool unlabelled = chosen == nullptr && names_[0].of_node.empty() && !names_[0].shared;
  if (presumed_ > 0 && unlabelled)
    return arcs_.has_sides() ? keep_places(arcs_, sides) : arcs_.ids().set_positions(presumed_);
  check_room();
  const auto id_of = [&](Node index) {
    return chosen != nullptr ? chosen->texts.at(chosen->of_node[index], spare)
                             : ids_.at(index, spare);
  };
  if (!arcs_.has_sides()) return arcs_.ids().translate(arcs_.codes_of(ids_.size(), id_of));
  for (const End end : {kTail, kHead}) {
    arcs_.ids(end).translate(arcs_.codes_of(
        static_cast<Node>(sides[end].size()), [&](Node place) { return id_of(sides[end][place]); },
        end));
  }
}

}  // namespace lfrgen
