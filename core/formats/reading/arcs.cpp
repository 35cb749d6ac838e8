#include "core/formats/reading/arcs.hpp"

#include <bit>
#include <cstring>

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
  if (2 * memory() > context_.memory) {
    refuse(
        "{}: its first {} node ids take half of the budget. Raise --memory to {} or more, or "
        "number "
        "the nodes from 0",
        file_name_, large_.size(), format_bytes(2 * context_.memory));
  }
  if (index >= kMaxNodes)
    refuse("{} has more than {} nodes, which is the limit", file_name_, kMaxNodes);
  return kLarge + index;
}

std::size_t Arcs::memory() const {
  return small_.capacity() / 8 + 4 * (ranks_.size() + large_nodes_.size()) + large_.memory();
}

void Arcs::add_small(std::span<const Edge> arcs, Node largest) {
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
  if (positions_) return *positions_;
  labels.positional = false;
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
  const auto id = [&](Node index) {
    Count value = 0;
    std::memcpy(&value, large_[index].data(), sizeof value);
    return value;
  };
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
}

}  // namespace lfrgen
