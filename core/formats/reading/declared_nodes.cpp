#include "core/formats/reading/declared_nodes.hpp"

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
  return wanted;
}

bool DeclaredNodes::is_weight(std::string_view attribute) {
  if (is_called(attribute, "weight") || is_called(attribute, "value")) return true;
  if (attribute != "id") note_dropped(attribute);
  return false;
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
  }
  if (attribute != community_attribute_) return;
  if (!arcs_.communities) arcs_.communities.emplace();
  // igraph writes NaN for a missing number, and NetworkX opens a list of one with a mark.
  if (lower_case(value) != "nan" && value != "_networkx_list_start")
    arcs_.communities->add_named(trimmed(value), " ,;|[]", entry.communities);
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
  if (entry.communities.empty()) return;
  Memberships& memberships = arcs_.communities->memberships;
  check_room(sizeof(Community) * (index - std::min(index, memberships.nodes())));
  while (memberships.nodes() <= index) memberships.add_node();
  memberships.set(index, entry.communities);
  entry.communities.clear();
}

void DeclaredNodes::give(Names& names, Node index, std::string_view text) {
  if (names.shared) return;
  const Node known = names.texts.size();
  if (names.texts.add(text) < known) {
    names = {.shared = std::string(text), .differs_from_ids = true};
    return;
  }
  const std::size_t size = std::max<std::size_t>(names.of_node.size(), Count{index} + 1);
  check_room(sizeof(Node) * (size - names.of_node.size()));
  names.of_node.resize(size, kNoNode);
  names.of_node[index] = known;
}

void DeclaredNodes::add_edge(std::string_view source, std::string_view target) {
  lines_[ends_.size() / 2] = file_.line_number();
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
    arcs_.add(from, end(i + 1));
  }
  ends_.clear();
}

void DeclaredNodes::check_room(std::size_t more) {
  std::size_t bytes = more + ids_.memory() + declared_.capacity() / 8 +
                      sizeof(early_[0]) * early_.capacity() +
                      (arcs_.communities ? arcs_.communities->memory() : 0);
  for (const Names& names : names_)
    bytes += names.texts.memory() + sizeof(Node) * names.of_node.capacity();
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

/// A node that has none goes by its id.
const DeclaredNodes::Names* DeclaredNodes::choose_names() {
  std::string spare;
  for (Names& names : names_) {
    if (!serial_ids_ || !names.differs_from_ids) continue;
    if (!names.shared) check_room(sizeof(Node) * (ids_.size() - names.of_node.size()));
    for (Node index = 0; index < ids_.size() && !names.shared; ++index) {
      if (index >= names.of_node.size() || names.of_node[index] == kNoNode)
        give(names, index, ids_.at(index, spare));
    }
    if (!names.shared) return &names;
  }
  return nullptr;
}

void DeclaredNodes::finish() {
  flush_edges();
  check_complete();
  const Names* const chosen = choose_names();
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (&names_[i] == chosen || !names_[i].differs_from_ids) continue;
    note_dropped(kNameAttributes[i]);
    if (chosen != nullptr || !names_[i].shared) continue;
    arcs_.notes.push_back(fmt::format("two nodes have the {} {}, so all go by their ids",
                                      kNameAttributes[i], excerpt(*names_[i].shared)));
  }
  const bool unlabelled = chosen == nullptr && names_[0].of_node.empty() && !names_[0].shared;
  if (presumed_ > 0 && unlabelled) return arcs_.set_positions(presumed_);
  check_room();
  std::string spare;
  arcs_.translate(arcs_.codes_of(ids_.size(), [&](Node index) {
    return chosen != nullptr ? chosen->texts.at(chosen->of_node[index], spare)
                             : ids_.at(index, spare);
  }));
}

}  // namespace lfrgen
