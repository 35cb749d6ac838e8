#include "core/formats/reading/node_tables/seats.hpp"

#include "core/formats/reading/ids/id_reader.hpp"
#include "core/formats/text/words.hpp"
#include "core/storage/sorter.hpp"

namespace lfrgen {
namespace {

/// One stray large id must not cost a large table, and the table gets two fifths of the budget.
Node small_limit_for(Count size_hint, std::size_t memory) {
  const Count by_size = size_hint == 0 ? kMaxNodes : std::max<Count>(size_hint, 1U << 22);
  return static_cast<Node>(std::min({by_size, memory / 10, kMaxNodes}));
}

std::string range_of(const KnownNodes& nodes) {
  if (nodes.count == 0) return "which has none";
  if (nodes.labels.named())
    return "which has names such as " + excerpt(nodes.labels.names[0]) + ". Use the same names";
  return fmt::format("whose ids go from {} to {}. Do both count from the same number?",
                     nodes.labels.number(0), nodes.labels.number(nodes.count - 1));
}

}  // namespace

Seats::Seats(const TextFile& file, const KnownNodes& known, Context context)
    : file_(file),
      known_(&known),
      spare_(known.count),
      has_names_(known.labels.named()),
      context_(context),
      result_{Memberships(Count{known.count} + 1)} {}

Seats::Seats(const TextFile& file, Count size_hint, Context context)
    : file_(file),
      small_limit_(small_limit_for(size_hint, context.memory)),
      context_(context.without(sizeof(Community) * small_limit_)) {}

Node Seats::code_of(std::string_view id) {
  if (id.empty()) file_.reject("the cell for the node is empty. Fill it in, or remove the row");
  if (known_ == nullptr) return code_of_own(id);
  const std::optional<Node> node = known_->find(id);
  return node ? *node : code_of_new(id);
}

Node Seats::code_of_new(std::string_view id) {
  if (known_->are_of_truth) {
    const std::string range = range_of(*known_);
    file_.reject(
        "the node {} is not in the truth, {}{} If the truth leaves out nodes that are in no "
        "community, pass --graph",
        excerpt(id), range, range.ends_with('?') ? "" : ".");
  }
  if (known_->labels.positional)
    return static_cast<Node>(expect_number(file_, id, 0, spare_, "a node"));
  const auto number = has_names_ ? std::nullopt : parse_whole(id);
  if (!has_names_ && !number)
    file_.reject("the node {} is not a number like those in the graph", excerpt(id));
  if (Count{spare_} + result_.added_nodes.size() >= kMaxNodes)
    file_.reject("there are more than {} nodes", kMaxNodes);
  return spare_ + 1 + result_.added_nodes.add(number ? std::to_string(*number) : std::string(id));
}

Node Seats::code_of_own(std::string_view id) {
  if (Count{result_.memberships.nodes()} + own_ids_.large_size() >= kMaxNodes)
    file_.reject("there are more than {} nodes", kMaxNodes);
  if (has_names_) return own_ids_.of_name(id);
  const Count number = expect_numeric_id(file_, id);
  if (number < small_limit_) make_room(static_cast<Node>(number));
  return own_ids_.of_number(number);
}

Node Seats::code_at(Count place) {
  if (known_ != nullptr) {
    if (place >= known_->count)
      file_.reject("there are more lines than {}'s {} nodes", known_->owner(), known_->count);
    return static_cast<Node>(place);
  }
  if (place >= small_limit_)
    refuse("the nodes in {} do not fit the budget. Raise --memory", file_.name());
  make_room(static_cast<Node>(place));
  return static_cast<Node>(place);
}

void Seats::make_room(Node largest) {
  if (largest >= result_.memberships.nodes()) result_.memberships.resize(Count{largest} + 1);
}

bool Seats::add_numbered(std::span<Word> seats, Node largest) {
  if (known_ == nullptr) {
    if (largest >= small_limit_) return false;
    make_room(largest);
    own_ids_.expect_small(largest);
    for (const Word seat : seats) own_ids_.add_small(upper(seat));
  } else if (const NodeLabels& labels = known_->labels; !labels.consecutive() || labels.base > 0) {
    for (Word& seat : seats) {
      const std::optional<Node> node = labels.find(Count{upper(seat)}, known_->count);
      if (!node) return false;
      seat = make_word(*node, lower(seat));
    }
  } else if (largest >= known_->count) {
    return false;
  }
  add_coded(seats);
  return true;
}

bool Seats::add_placed(std::span<Word> seats, Count first) {
  if (first + seats.size() > (known_ != nullptr ? known_->count : small_limit_)) return false;
  make_room(static_cast<Node>(first + seats.size() - 1));
  for (Word& seat : seats) seat += first << 32;
  add_coded(seats);
  return true;
}

void Seats::add_coded(std::span<const Word> seats) {
  for (const Word seat : seats) {
    const Node label = lower(seat);
    const Community seen = label < by_label_.size() ? by_label_[label] : kNone;
    add(upper(seat), seen != kNone ? seen : community_labelled(label));
  }
  context_.progress.check();
  check_room(0);
}

Community Seats::community_labelled(Node number) {
  const auto by_name = [&] {
    const Community community = result_.names.add(fmt::format_int(number).c_str());
    result_.count = result_.names.size();
    return community;
  };
  if (number >= std::min(context_.memory / 64, 64 * size_ + kMiB)) {
    const Node index = large_labels_(number);
    if (index == by_large_label_.size()) by_large_label_.push_back(by_name());
    return by_large_label_[index];
  }
  if (number >= by_label_.size()) by_label_.resize(Count{number} + 1, kNone);
  return by_label_[number] = by_name();
}

void Seats::store(std::span<const Word> seats) {
  further_.append(seats);
  context_.progress.check();
  check_room(0);
}

void Seats::check_room(std::size_t lists) const {
  // What a few thousand names take is within the allowance beside the budget.
  const std::size_t bytes = lists + result_.names.memory() + result_.added_nodes.memory() +
                            own_ids_.memory() + Numbering::memory_for(by_large_label_.size());
  if (bytes > context_.memory / 2 + 8 * kMiB)
    refuse("the communities in {} do not fit the budget. Raise --memory", file_.name());
}

/// What the file's numbers are above the nodes' positions.
Node Seats::shift(bool by_ids) const {
  if (has_zero_ && has_last_)
    refuse("{} lists nodes 0 and {}, but {} has only {} nodes", file_.name(), spare_,
           known_->owner(), spare_);
  if (by_ids && known_->labels.positional && !has_zero_ && !has_last_ && result_.count > 0) {
    refuse(
        "{} has neither node 0 nor node {}, so it could count from 0 or from 1. Add the first or "
        "the last node on a line of its own",
        file_.name(), spare_);
  }
  return has_last_ ? 1 : 0;
}

/// No node is above its code, and their orders agree.
void Seats::move_first_seats(FunctionRef<Node(Node)> node_of) {
  Memberships& firsts = result_.memberships;
  for (Node code = 0; code < firsts.nodes(); ++code) {
    if (!firsts.has_one(code)) continue;
    const Community community = firsts.of(code).front();
    firsts.set(code, std::span<const Community>());
    firsts.set(node_of(code), community);
  }
}

Seats::Absent Seats::add_further_seats(Node nodes, FunctionRef<Node(Node)> node_of) {
  collector_.flush();
  release(by_label_);
  release(by_large_label_);
  large_labels_ = {};
  Memberships& memberships = result_.memberships;
  memberships.resize(nodes);
  const std::size_t share = std::max(context_.memory / 2, Sorter::least_memory(further_.size()));
  auto sorter = std::make_unique<Sorter>(Count{nodes} + 1, further_.size(), Sorter::Shape::kEven,
                                         context_.with(share));
  const auto with_node = [&](Word seat) { return make_word(node_of(upper(seat)), lower(seat)); };
  further_.drain(
      [&](std::span<const Word> seats) { visit_mapped(seats, with_node, sorter->pusher()); });
  WordStream seats = stream_of(std::move(sorter));
  if (seats.empty() && memberships.is_partition()) return {};
  Absent absent;
  Node first_absent = 0;
  std::vector<Community> own;
  for (Node node = 0; node < nodes; ++node, own.clear()) {
    for (; !seats.empty() && upper(*seats) == node; ++seats) own.push_back(lower(*seats));
    if (own.empty() && !memberships.has_one(node) && absent.count++ == 0) first_absent = node;
    std::erase(own, kNone);
    if (own.empty()) continue;
    if (memberships.has_one(node)) own.push_back(memberships.of(node).front());
    memberships.set(node, own);
    if (own.size() > 1) check_room(memberships.memory() - sizeof(Community) * nodes);
  }
  if (absent.count > 0 && known_ != nullptr) {
    const NodeLabels& labels = known_->labels;
    absent.first = has_names_ ? excerpt(labels.names[first_absent])
                              : std::to_string(labels.number(first_absent) + (has_last_ ? 1 : 0));
    absent.are_last = first_absent + absent.count == known_->count;
  }
  return absent;
}

std::pair<Communities, Seats::Absent> Seats::finish(bool by_ids) {
  const Node offset = shift(by_ids);
  const auto node_of = [&](Node code) { return code - (code > spare_ ? 1 : offset); };
  if (offset > 0) move_first_seats(node_of);
  Absent absent = add_further_seats(spare_ + result_.added_nodes.size(), node_of);
  return {std::move(result_), std::move(absent)};
}

Communities Seats::finish_alone(bool by_ids, NodeLabels& labels) {
  if (!by_ids && size_ > 0) own_ids_.set_positions(result_.memberships.nodes());
  const Node nodes =
      own_ids_.number_nodes(labels, [&](Count listed) { check_room(sizeof(Count) * listed); });
  const auto node_of = [&](Node code) { return own_ids_.node_of(code); };
  if (!own_ids_.are_nodes()) move_first_seats(node_of);
  add_further_seats(nodes, node_of);
  return std::move(result_);
}

}  // namespace lfrgen
