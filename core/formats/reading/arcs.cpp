#include "core/formats/reading/arcs.hpp"

#include <bit>
#include <cstring>

#include "core/formats/text/fields.hpp"
#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

/// One stray large id must not cost a large bitmap, and a file has fewer nodes than bytes.
Node small_limit_for(Count size_hint, std::size_t memory) {
  const Count by_size = size_hint == 0 ? Count{1} << 28 : std::max<Count>(size_hint, 1U << 22);
  return static_cast<Node>(std::min({by_size, memory / 2, kMaxNodes}));
}

}  // namespace

Arcs::Arcs(std::string file_name, Count size_hint, Context context)
    : file_name_(std::move(file_name)),
      context_(context),
      small_limit_(small_limit_for(size_hint, context.memory)),
      list_(std::make_unique<EdgeList>(context.share(kListShare))) {}

Node Arcs::code_of_number(Count id) {
  largest_ = std::max(largest_, id);
  if (id >= small_limit_) return code_of_key({reinterpret_cast<const char*>(&id), sizeof id});
  if (id >= small_.capacity()) small_.grow(id + 1);
  small_.set(static_cast<Node>(id));
  return static_cast<Node>(id);
}

Node Arcs::code_of_name(std::string_view name) {
  named_ = true;
  return code_of_key(name);
}

Node Arcs::code_of_key(std::string_view key) {
  const Node index = large_.add(key);
  check_room(parser_memory_, large_.size());
  return kLarge + index;
}

void Arcs::check_room(std::size_t bytes, Count nodes) {
  parser_memory_ = bytes;
  if (nodes > kMaxNodes)
    refuse("{} has more than {} nodes, which is the limit", file_name_, kMaxNodes);
  if (const std::size_t held = bytes + memory(); 2 * held > context_.memory) {
    refuse(
        "{}: its first {} node ids take half of the budget. Raise --memory to {} or more, or "
        "number the nodes from 0",
        file_name_, nodes, format_bytes(2 * std::max(held, context_.memory)));
  }
}

void Arcs::add_weight(std::string_view text) {
  declared.weighted = true;
  weights += text != "1" && parse_decimal(text) != 1.0 ? 1 : 0;
}

void Arcs::set_range(Node first, Node nodes) {
  set_positions(nodes);
  base_ = first;
  keeps_range_ = true;
}

Buffer<Node> Arcs::codes_of(Node nodes, FunctionRef<std::string_view(Node)> id_of) {
  bool numbers = true;
  Count last_of_first_side = 0;
  for (Node node = 0; node < nodes && numbers; ++node) {
    const auto number = parse_plain(id_of(node));
    if (number && node < declared.first_side)
      last_of_first_side = std::max(last_of_first_side, *number);
    numbers = number && (node < declared.first_side || *number >= last_of_first_side);
  }
  check_room(parser_memory_ + sizeof(Node) * nodes, nodes);
  Buffer<Node> codes(nodes);
  for (Node node = 0; node < nodes; ++node) {
    progress().check_at(node);
    const std::string_view id = id_of(node);
    codes[node] = numbers ? code_of_number(parse_plain(id).value()) : code_of_name(id);
  }
  return codes;
}

Count Arcs::number_of(Node code, const Dictionary& large) {
  Count id = code;
  if (code >= kLarge) std::memcpy(&id, large[code - kLarge].data(), sizeof id);
  return id;
}

Count Arcs::separate_sides(Count last_id) {
  flush();
  const Dictionary large = std::exchange(large_, {});
  parser_memory_ = large.memory();
  auto listed = std::exchange(list_, std::make_unique<EdgeList>(context_.share(kListShare)));
  Count from_zero = 0;
  small_ = Bitmap();
  for (EdgeStream arcs = listed->stream(); !arcs.empty(); ++arcs) {
    const Count id = number_of(first(*arcs), large);
    code_of_number(id);
    last_id = std::max(last_id, id);
    from_zero |= second(*arcs) == 0 ? 1 : 0;
  }
  declared.first_side = large_.size();
  for (const std::uint64_t word : small_.words()) declared.first_side += std::popcount(word);
  if (largest_ >= ~last_id)
    refuse("{} has ids too large to number its two sides apart", file_name_);
  const Count offset = last_id + from_zero;
  for (EdgeStream arcs = stream_of(std::move(listed)); !arcs.empty(); ++arcs) {
    const Node from = code_of_number(number_of(first(*arcs), large));
    add(from, code_of_number(offset + number_of(second(*arcs), large)));
  }
  return offset;
}

std::optional<Communities> Arcs::take_communities(Node nodes) {
  if (!communities) return std::nullopt;
  Memberships by_node(nodes);
  for (Node code = 0; code < communities->memberships.nodes(); ++code)
    by_node.set(node_of(code), communities->memberships.of(code));
  communities->memberships = std::move(by_node);
  return std::exchange(communities, std::nullopt);
}

std::size_t Arcs::memory() const {
  return small_.capacity() / 8 + 4 * (ranks_.size() + large_nodes_.size() + translation_.size()) +
         large_.memory();
}

void Arcs::add_small(std::span<const Edge> arcs, Node largest) {
  largest_ = std::max<Count>(largest_, largest);
  small_.grow(Count{largest} + 1);
  for (const Edge arc : arcs) {
    small_.set(first(arc));
    small_.set(second(arc));
  }
  list_->append(arcs);
  context_.progress.advance(arcs.size());
}

void Arcs::flush() {
  list_->append(pending_);
  context_.progress.advance(pending_.size());
  pending_.clear();
}

Node Arcs::number_nodes(NodeLabels& labels) {
  flush();
  labels.positional = positions_ && !keeps_range_;
  labels.base = base_;
  if (positions_) return *positions_;
  if (named_) {
    labels.names = std::exchange(large_, {});
    return labels.names.size();
  }
  const auto& words = small_.words();
  Node small = 0;
  Count last = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (small == 0 && words[i] != 0) base_ = static_cast<Node>(64 * i + std::countr_zero(words[i]));
    if (words[i] != 0) last = 64 * i + 63 - std::countl_zero(words[i]);
    ranks_.push_back(std::exchange(small, small + std::popcount(words[i])));
  }
  labels.base = base_;
  if (large_.size() == 0 && (small == 0 || last - base_ + 1 == small)) {
    release(ranks_);
    return small;
  }
  const Count nodes = Count{small} + large_.size();
  if (nodes > kMaxNodes)
    refuse("{} has {} nodes, and the limit is {}", file_name_, nodes, kMaxNodes);
  if (const std::size_t needed = 2 * (8 * nodes + memory()); needed > 3 * context_.memory / 2) {
    refuse("{}: the ids of its {} nodes do not fit the budget. Use --memory {} or more", file_name_,
           nodes, format_bytes(needed));
  }
  labels.numbers.reserve(nodes);
  for (Node id = base_; small > 0 && id <= last; ++id) {
    if (small_.test(id)) labels.numbers.push_back(id);
  }
  number_large(labels, small);
  return static_cast<Node>(nodes);
}

void Arcs::number_large(NodeLabels& labels, Node small) {
  const auto id = [&](Node index) { return number_of(kLarge + index, large_); };
  Buffer<Count>& numbers = labels.numbers;
  for (Node index = 0; index < large_.size(); ++index) numbers.push_back(id(index));
  std::sort(numbers.begin() + small, numbers.end());
  large_nodes_.resize(large_.size());
  for (Node index = 0; index < large_.size(); ++index) {
    large_nodes_[index] = static_cast<Node>(
        std::lower_bound(numbers.begin(), numbers.end(), id(index)) - numbers.begin());
  }
  large_ = {};
  // Where the limit for small numbers lies depends on the budget, and the result must not.
  labels.base = numbers.front();
  if (numbers.back() - numbers.front() + 1 == numbers.size()) release(numbers);
}

Node Arcs::node_of(Node code) const {
  if (!translation_.empty()) code = translation_[code];
  if (code >= kLarge) return named_ ? code - kLarge : large_nodes_[code - kLarge];
  if (ranks_.empty()) return code - base_;
  const std::uint64_t below = small_.words()[code / 64] & ((std::uint64_t{1} << code % 64) - 1);
  return ranks_[code / 64] + static_cast<Node>(std::popcount(below));
}

void Arcs::drain(FunctionRef<void(std::span<Edge>)> out) {
  list_->drain([&](std::span<const Edge> coded) {
    Buffer<Edge> arcs(coded.size());
    std::transform(coded.begin(), coded.end(), arcs.begin(),
                   [&](Edge arc) { return make_arc(node_of(first(arc)), node_of(second(arc))); });
    out(arcs);
  });
  list_.reset();
  small_ = Bitmap();
  release(ranks_);
  release(large_nodes_);
  release(translation_);
}

}  // namespace lfrgen
