#include "randomization/switching/em_es.hpp"

#include <array>

#include "core/graph/edge_stream.hpp"
#include "core/storage/external_queue.hpp"
#include "core/storage/record_sorter.hpp"
#include "core/support/assertions.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {
namespace {

// Switch s of a run has the operands 2s and 2s + 1, one for each of its edges.
using Operand = std::uint32_t;
constexpr Operand kNever = (Operand{1} << 31) - 1;
constexpr Operand kNoOperand = ~Operand{0} - 1;

// Alive at once: two edge lists, two queues and three sorters.
constexpr double kListShare = 0.09;
constexpr double kQueueShare = 0.23;
constexpr double kSorterShare = 0.12;

/// Takes the values that wait under `key`.
void receive(ExternalQueue<Record>& queue, Count key, std::vector<Edge>& values) {
  for (; !queue.empty() && queue.top().key == key; queue.pop()) values.push_back(queue.top().value);
}

void keep_distinct(std::vector<Edge>& edges) {
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
}

class Run {
 public:
  Run(const SwitchSequence& switches, Count begin, Node nodes, EdgeList& edges, Context context)
      : switches_(switches),
        begin_(begin),
        size_(static_cast<Operand>(std::min(switches.run_length, switches.size - begin))),
        nodes_(nodes),
        edges_(edges),
        context_(context),
        operands_(sorter_share()),
        questions_(sorter_share()) {}

  void perform(EdgeVisitor out) {
    EdgeList untouched(context_.share(kListShare));
    load_and_chain(untouched);
    {
      RecordSorter requests(sorter_share());
      simulate(requests);
      answer_and_chain(requests);
    }
    auto changed = edge_sorter(nodes_, Count{2} * size_, sorter_share());
    execute(changed->pusher());
    merge(untouched, stream_of(std::move(changed)), out);
  }

 private:
  /// A switch's edge as far as it is known: the operand that gets it next, and what it may be.
  struct Side {
    Operand successor = kNoOperand;
    std::vector<Edge> states;
  };

  Context sorter_share() const { return context_.share(kSorterShare); }

  /// Gives each requested edge to its first operand, and tells each operand the next one for that
  /// edge.
  void load_and_chain(EdgeList& untouched) {
    RecordSorter requests(sorter_share());
    for (Operand s = 0; s < size_; ++s) {
      const Switch drawn = switches_.at(begin_ + s);
      requests.push(Record::of(drawn.one, Count{2} * s));
      requests.push(Record::of(drawn.other, Count{2} * s + 1));
    }
    requests.sort();
    const auto append = untouched.appender();
    EdgeCollector kept(append);
    Count rank = 0;
    for (EdgeStream edges = edges_.stream(); !edges.empty(); ++edges, ++rank) {
      const auto requested = [&] { return !requests.empty() && requests->key == rank; };
      if (!requested()) kept.push(*edges);
      for (Edge edge = *edges; requested(); edge = kNoEdge) {
        const auto operand = static_cast<Operand>(requests->value);
        ++requests;
        operands_.push(Record::of(
            make_arc(operand, requested() ? static_cast<Operand>(requests->value) : kNoOperand),
            edge));
      }
    }
    kept.flush();
  }

  /// Reads the next two operands, whose edges come from the list or from an earlier switch.
  void receive_sides(ExternalQueue<Record>& forwarded) {
    for (Side& side : sides_) {
      side.successor = second(operands_->key);
      side.states.clear();
      if (operands_->value != kNoEdge) side.states.push_back(operands_->value);
      receive(forwarded, first(operands_->key), side.states);
      ++operands_;
    }
  }

  /// Follows both outcomes of every switch, to learn each edge whose existence it may read or
  /// change.
  void simulate(RecordSorter& requests) {
    ExternalQueue<Record> forwarded(context_.share(kQueueShare));
    operands_.sort();
    for (Operand s = 0; s < size_; ++s) {
      context_.progress.check_at(s);
      receive_sides(forwarded);
      const Switch drawn = switches_.at(begin_ + s);
      const std::size_t ones = sides_[0].states.size();
      const std::size_t others = sides_[1].states.size();
      for (std::size_t i = 0; i < ones; ++i) {
        for (std::size_t j = 0; j < others; ++j) {
          const Switched result =
              drawn.applied_to(sides_[0].states[i], sides_[1].states[j], switches_.kind);
          if (is_loop(result.one) || is_loop(result.other)) continue;
          sides_[0].states.push_back(result.one);
          sides_[1].states.push_back(result.other);
        }
      }
      for (Side& side : sides_) {
        keep_distinct(side.states);
        for (const Edge edge : side.states) {
          requests.push(Record::of(edge, s));
          if (side.successor != kNoOperand) forwarded.push(Record::of(side.successor, edge));
        }
      }
    }
  }

  /// Tells the first switch that asks about an edge whether it exists, and each who asks next.
  void answer_and_chain(RecordSorter& requests) {
    requests.sort();
    EdgeStream edges = edges_.stream();
    while (!requests.empty()) {
      const Record request = *requests;
      while (!edges.empty() && *edges < request.key) ++edges;
      const bool exists = !edges.empty() && *edges == request.key;
      if (exists) ++edges;
      while (!requests.empty() && *requests == request) ++requests;
      const bool asked_again = !requests.empty() && requests->key == request.key;
      const Operand next = asked_again ? static_cast<Operand>(requests->value) : kNever;
      questions_.push(Record::of(
          make_arc(static_cast<Operand>(request.value), 2 * next + (exists ? 1 : 0)), request.key));
    }
    questions_.sort();
  }

  void execute(EdgeVisitor out) {
    EdgeCollector changed(out);
    ExternalQueue<Record> forwarded(context_.share(kQueueShare));
    ExternalQueue<Record> known_to_exist(context_.share(kQueueShare));
    std::vector<Edge> existing;
    std::vector<Record> asked;
    const auto exists = [&](Edge edge) {
      return std::find(existing.begin(), existing.end(), edge) != existing.end();
    };
    operands_.sort();
    for (Operand s = 0; s < size_; ++s) {
      context_.progress.check_at(s);
      receive_sides(forwarded);
      existing.clear();
      asked.clear();
      receive(known_to_exist, s, existing);
      for (; !questions_.empty() && first(questions_->key) == s; ++questions_) {
        if (second(questions_->key) % 2 == 1) existing.push_back(questions_->value);
        asked.push_back(Record::of(second(questions_->key) / 2, questions_->value));
      }

      LFRGEN_ASSERT(sides_[0].states.size() == 1 && sides_[1].states.size() == 1);
      Edge& one = sides_[0].states.front();
      Edge& other = sides_[1].states.front();
      const Switched result = switches_.at(begin_ + s).applied_to(one, other, switches_.kind);
      if (!is_loop(result.one) && !is_loop(result.other) && !exists(result.one) &&
          !exists(result.other)) {
        std::replace(existing.begin(), existing.end(), std::exchange(one, result.one), result.one);
        std::replace(existing.begin(), existing.end(), std::exchange(other, result.other),
                     result.other);
      }

      for (const Record question : asked) {
        if (question.key != kNever && exists(question.value)) known_to_exist.push(question);
      }
      for (const Side& side : sides_) {
        if (side.successor == kNoOperand) {
          changed.push(side.states.front());
        } else {
          forwarded.push(Record::of(side.successor, side.states.front()));
        }
      }
    }
    LFRGEN_ASSERT(forwarded.empty() && known_to_exist.empty() && questions_.empty());
    changed.flush();
    context_.progress.advance(Count{2} * size_);
  }

  static void merge(EdgeList& untouched, EdgeStream changed, EdgeVisitor out) {
    EdgeCollector merged(out);
    for (EdgeStream kept = untouched.stream(); !kept.empty(); ++kept) {
      for (; !changed.empty() && *changed < *kept; ++changed) merged.push(*changed);
      merged.push(*kept);
    }
    for (; !changed.empty(); ++changed) merged.push(*changed);
    merged.flush();
  }

  const SwitchSequence& switches_;
  Count begin_;
  Operand size_;
  Node nodes_;
  EdgeList& edges_;
  Context context_;
  /// (operand, successor) -> the operand's edge if it is the first to have it.
  RecordSorter operands_;
  /// (switch, next switch to ask, exists at the start) -> edge.
  RecordSorter questions_;
  std::array<Side, 2> sides_;
};

}  // namespace

void em_edge_switching(Node nodes, const SwitchSequence& switches, EdgeStream in, EdgeVisitor out,
                       Context context) {
  auto edges = std::make_unique<EdgeList>(context.share(kListShare));
  const auto append = edges->appender();
  sorted_edges(std::move(in), nodes, context.share(1 - kListShare))
      .drain_in_order(switches.size == 0 ? out : EdgeVisitor(append));
  for (Count begin = 0; begin < switches.size; begin += switches.run_length) {
    if (begin + switches.run_length >= switches.size)
      return Run(switches, begin, nodes, *edges, context).perform(out);
    // The queues are gone by the time this list is filled.
    auto next = std::make_unique<EdgeList>(context.share(kListShare));
    Run(switches, begin, nodes, *edges, context).perform(next->appender());
    edges = std::move(next);
  }
}

namespace {

std::size_t least_memory(const Chain& /*chain*/) {
  return static_cast<std::size_t>(ExternalQueue<Record>::kLeastMemory / kQueueShare);
}

EdgeStream run(const Chain& chain, EdgeStream edges, Context context) {
  const Count size = edges.size();
  return pushed(
      size, context, [size, chain, context, in = std::move(edges)](EdgeVisitor out) mutable {
        const auto at = [&](Count index) { return random_switch(chain.seed, index, size); };
        const Count run_length = std::min(divide_up(size, 8), SwitchSequence::kLongestRun);
        em_edge_switching(chain.degrees->nodes(),
                          {chain.rounds * size, run_length, at, chain.degrees->kind()},
                          std::move(in), out, context);
      });
}

}  // namespace

constinit const Randomizer kEmEs{"em-es", Randomizer::Steps::kSwitches, least_memory, run,
                                 &kInCacheSwitching};

}  // namespace lfrgen
