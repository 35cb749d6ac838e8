#include "randomization/randomizer.hpp"

#include "core/support/parallel.hpp"
#include "randomization/curveball/em_cb.hpp"
#include "randomization/curveball/em_gcb.hpp"
#include "randomization/curveball/im_cb.hpp"
#include "randomization/pgcb/em_pgcb.hpp"
#include "randomization/switching/em_es.hpp"
#include "randomization/switching/im_es.hpp"

namespace lfrgen {
namespace {

/// Loads a graph, lets `change` work on it, and hands it on.
void in_memory(EdgeSource& in, Count size, EdgeVisitor out,
               FunctionRef<void(std::span<Edge>)> change) {
  Buffer<Edge> edges(size);
  read_fully(in, edges);
  change(edges);
  parallel_ranges(size, 4 * kHandOver, [&](std::size_t begin, std::size_t end) {
    out(std::span(edges).subspan(begin, end - begin));
  });
}

class Chain : public Randomizer {
 public:
  Chain(const Method& method, const DegreeSequence& degrees, const TradeSequence* own_trades)
      : method_(method), degrees_(degrees), own_trades_(own_trades) {}

 protected:
  const DegreeSequence& degrees() const { return degrees_; }
  std::uint32_t rounds() const { return method_.rounds; }
  Schedule schedule(Seed seed) const { return {degrees_, method_.trades, method_.rounds, seed}; }
  const TradeSequence& own_trades_or(const TradeSequence& scheduled) const {
    return own_trades_ != nullptr ? *own_trades_ : scheduled;
  }
  Count turns() const { return own_trades_or(ScheduledTrades(schedule(Seed(0)))).length(); }

 private:
  Method method_;
  const DegreeSequence& degrees_;
  const TradeSequence* own_trades_;
};

/// No rounds, or too few edges to change.
struct Unchanged final : Chain {
  using Chain::Chain;
  std::size_t least_memory() const override { return 0; }
  void run(EdgeSource& in, EdgeVisitor out, Seed /*seed*/, Context /*context*/) const override {
    drain_in_parallel(in, [&](std::span<Edge> edges) { out(edges); });
  }
};

struct ImCb final : Chain {
  using Chain::Chain;
  std::size_t least_memory() const override {
    return sizeof(Edge) * degrees().edges() + ImCurveball::memory_for(degrees(), turns());
  }
  void run(EdgeSource& in, EdgeVisitor out, Seed seed, Context context) const override {
    const ScheduledTrades scheduled(schedule(seed));
    in_memory(in, degrees().edges(), out, [&](std::span<Edge> edges) {
      ImCurveball().run(degrees(), own_trades_or(scheduled), seed, edges, context.progress);
    });
  }
};

struct EmCb final : Chain {
  using Chain::Chain;
  std::size_t least_memory() const override { return em_curveball_memory(degrees(), turns()); }
  void run(EdgeSource& in, EdgeVisitor out, Seed seed, Context context) const override {
    em_curveball(degrees(), own_trades_or(ScheduledTrades(schedule(seed))), seed, in, out, context);
  }
};

struct EmGcb final : Chain {
  using Chain::Chain;
  std::size_t least_memory() const override { return em_global_curveball_memory(degrees()); }
  void run(EdgeSource& in, EdgeVisitor out, Seed seed, Context context) const override {
    em_global_curveball(schedule(seed), in, out, context);
  }
};

struct EmPgcb final : Chain {
  using Chain::Chain;
  std::size_t least_memory() const override { return PgcbPlan::least_memory(degrees()); }
  void run(EdgeSource& in, EdgeVisitor out, Seed seed, Context context) const override {
    em_parallel_global_curveball(schedule(seed), PgcbPlan::make(degrees(), context.memory), in, out,
                                 context);
  }
};

struct ImEs final : Chain {
  using Chain::Chain;
  std::size_t least_memory() const override {
    return sizeof(Edge) * degrees().edges() + ImSwitching::memory_for(degrees().edges());
  }
  void run(EdgeSource& in, EdgeVisitor out, Seed seed, Context context) const override {
    in_memory(in, degrees().edges(), out, [&](std::span<Edge> edges) {
      ImSwitching().run(edges, rounds(), seed, context.progress);
    });
  }
};

struct EmEs final : Chain {
  using Chain::Chain;
  std::size_t least_memory() const override { return em_edge_switching_memory(); }
  void run(EdgeSource& in, EdgeVisitor out, Seed seed, Context context) const override {
    const Count edges = degrees().edges();
    const auto at = [&](Count index) { return random_switch(seed, index, edges); };
    const Count run_length = std::min(divide_up(edges, 8), SwitchSequence::kLongestRun);
    em_edge_switching(degrees(), {rounds() * edges, run_length, at}, in, out, context);
  }
};

}  // namespace

std::unique_ptr<Randomizer> Randomizer::make(const Method& method, const DegreeSequence& degrees,
                                             const TradeSequence* own_trades) {
  const auto chain = [&]<class T>(std::type_identity<T>) -> std::unique_ptr<Randomizer> {
    return std::make_unique<T>(method, degrees, own_trades);
  };
  if (degrees.edges() < 2 || (method.rounds == 0 && own_trades == nullptr)) {
    return chain(std::type_identity<Unchanged>());
  }
  switch (method.algorithm) {
    case Algorithm::kEmPgcb: return chain(std::type_identity<EmPgcb>());
    case Algorithm::kEmGcb: return chain(std::type_identity<EmGcb>());
    case Algorithm::kEmCb: return chain(std::type_identity<EmCb>());
    case Algorithm::kImCb: return chain(std::type_identity<ImCb>());
    case Algorithm::kEmEs: return chain(std::type_identity<EmEs>());
    case Algorithm::kImEs: break;
  }
  return chain(std::type_identity<ImEs>());
}

}  // namespace lfrgen
