#pragma once

#include "core/formats/reading/ids/id_codes.hpp"
#include "core/formats/reading/node_tables/communities.hpp"
#include "core/formats/reading/node_tables/known_nodes.hpp"
#include "core/formats/text/text_file.hpp"
#include "core/graph/numbering.hpp"
#include "core/storage/word_list.hpp"

namespace lfrgen {

/// Collects *seats*, each a node and one of its communities, within the budget. A node's first seat
/// goes straight into the result, so only overlap takes a sort.
///
/// Until the end, a *code* stands for each node. Known nodes are their own codes, and one spare
/// code follows them: the last node of a file that counts from 1.
class Seats {
 public:
  /// The seat of a node that is listed without a community.
  static constexpr Community kNone = ~Community{0};

  /// `context` has what the memberships of these nodes leave of the budget.
  Seats(const TextFile& file, const KnownNodes& known, Context context);
  /// For a file that alone says which nodes there are. It has about `size_hint` bytes.
  Seats(const TextFile& file, Count size_hint, Context context);

  /// Null if the file alone says which nodes there are.
  const KnownNodes* known() const { return known_; }
  /// For such a file: its ids are names, even those that look like numbers.
  void expect_names() { has_names_ = true; }
  bool has_names() const { return has_names_; }

  /// Where the reader numbers the communities.
  Communities& communities() { return result_; }
  Count size() const { return size_; }

  /// An id that is not among the known ones gets a code beyond the spare one.
  Node code_of(std::string_view id);
  /// For a file without ids: the code of the node on this line, from 0.
  Node code_at(Count place);
  void add(Node code, Community community) {
    ++size_;
    has_zero_ |= code == 0;
    has_last_ |= code == spare_;
    Memberships& firsts = result_.memberships;
    if (code < firsts.nodes() && !firsts.has_one(code) && community != kNone)
      return firsts.set(code, community);
    collector_.push(make_word(code, community));
  }
  /// Adds words of a node's id and a community's label, which are numbers. No id is above
  /// `largest`. Returns false, and adds none, if some id needs `code_of`.
  bool add_numbered(std::span<Word> seats, Node largest);
  /// The same with the nodes' places in place of their ids, counted from the place `first`.
  bool add_placed(std::span<Word> seats, Count first);

  /// The known nodes that the file does not list.
  struct Absent {
    Node count = 0;
    /// The id of the first, for messages.
    std::string first{};
    /// Whether they are the last nodes, as in a file that was cut short.
    bool are_last = false;
  };
  /// The nodes that only the file has come after the known ones. With `by_ids`, the file had to
  /// tell whether it counts from 0 or from 1.
  std::pair<Communities, Absent> finish(bool by_ids);
  /// For a file that alone says which nodes there are. `labels` gets their ids.
  Communities finish_alone(bool by_ids, NodeLabels& labels);

 private:
  Node code_of_new(std::string_view id);
  Node code_of_own(std::string_view id);
  void make_room(Node largest);
  void add_coded(std::span<const Word> seats);
  Community community_labelled(Node number);
  void store(std::span<const Word> seats);
  void check_room(std::size_t lists) const;
  Node shift(bool by_ids) const;
  void move_first_seats(FunctionRef<Node(Node)> node_of);
  Absent add_further_seats(Node nodes, FunctionRef<Node(Node)> node_of);

  const TextFile& file_;
  const KnownNodes* known_ = nullptr;
  Node spare_ = kNoNode;
  /// Without known nodes: the ids below it are their own codes.
  Node small_limit_ = 0;
  IdCodes own_ids_{small_limit_};
  bool has_names_ = false;
  Context context_;
  /// All seats that are not in the result yet.
  WordList further_{context_.share(0.25)};
  std::function<void(std::span<const Word>)> store_ = std::bind_front(&Seats::store, this);
  WordCollector collector_{store_};
  Count size_ = 0;
  bool has_zero_ = false;
  bool has_last_ = false;
  /// The community that each small number labels, once it has been seen.
  Buffer<Community> by_label_;
  /// The same for large ones, such as the ids of the nodes that label propagation spreads.
  Numbering large_labels_;
  Buffer<Community> by_large_label_;
  Communities result_;
};

}  // namespace lfrgen
