#include "pipeline/commands/benchmarks/trial.hpp"

#include "core/support/parallel.hpp"
#include "lfr/communities/concessions.hpp"
#include "lfr/directed/directed_lfr.hpp"
#include "lfr/plain/plain_lfr.hpp"
#include "lfr/planted/planted_laws.hpp"
#include "model/options/method.hpp"
#include "pipeline/commands/command.hpp"
#include "pipeline/flow/pipeline.hpp"

namespace lfrgen {
namespace {

/// Parameters that need more draws than this are left to luck under other seeds.
constexpr unsigned kMostDraws = 3;
/// Seeds are tried up to so many edges in all. Of larger graphs the search draws only the rest.
constexpr Count kEdgesOfAllSeeds = 200'000;
constexpr Count kMostSeeds = 12;
/// Once candidates with so many edges in all have failed, the rest get no second draw. That asks
/// as much of them with a third of the seeds.
constexpr Count kEdgesOfPatience = 10'000;
constexpr double kMostEndsInSearch = 4e6;
/// The nodes and edges that the trials of one refusal may make, and the least that each counts as.
constexpr Count kWorkOfAdvice = 8'000'000;
constexpr Count kLeastWork = 30'000;
/// A trial that fails has taken about so many draws more.
constexpr Count kRedraws = 5;

class Impatient final : public Model {
 public:
  Impatient(const Model& model, unsigned draws, Count& drawn)
      : model_(model), draws_(draws), drawn_(drawn) {}
  const Outline& outline() const override { return model_.outline(); }
  Blueprint draw(Seed seed, unsigned attempt, Steps steps) const override {
    ++drawn_;
    return model_.draw(seed, attempt, steps);
  }
  unsigned most_attempts() const override { return draws_; }

 private:
  const Model& model_;
  unsigned draws_;
  Count& drawn_;
};

/// It ends the attempt once the edges are known to exist, before they are sorted.
class Nowhere final : public WriteStage {
 public:
  std::size_t least_memory(Count /*edges*/) const override { return 0; }
  void run(Input /*input*/, Context /*context*/) override {}
};

std::unique_ptr<const Model> model_of(PlantedLaws laws) {
  DegreeSequence typical = resolve(laws, Advice::kNone);
  if (laws.planting.is_directed())
    return std::make_unique<DirectedLfr>(laws.planting, std::move(typical));
  return std::make_unique<PlainLfr>(laws.planting, std::move(typical));
}

class Trials {
 public:
  Trials(Run& run, Progress& progress) : run_(run), progress_(progress) {}

  bool runs(const Model& model, const Method& method, bool with_edges) {
    const bool hurries = failed_edges_ >= kEdgesOfPatience;
    const Impatient impatient(model, hurries ? 1 : kMostDraws, drawn_);
    Nowhere writer;
    const Pipeline pipeline(impatient, method, writer);
    Resources resources = run_.resources();
    try {
      pipeline.fit(resources);
    } catch (const SmallBudget& small) {
      small.refuse_without_number();
    }
    if (!with_edges) return draws(impatient);
    const Count seeds =
        std::clamp<Count>(kEdgesOfAllSeeds / (model.outline().edges + 1), 1, kMostSeeds);
    try {
      for (Count seed = kTrialSeed; seed < kTrialSeed + (hurries ? divide_up(seeds, 3) : seeds);
           ++seed) {
        Run trial(run_.session(), resources, false);
        pipeline.run(Seed(seed), trial);
      }
    } catch (const TooTight&) {
      failed_edges_ += model.outline().edges;
      return false;
    }
    return true;
  }

  bool runs(const Planting& parameters, bool with_edges) {
    return runs(*model_of({parameters}), {.is_guarded = parameters.connection.is_wanted()},
                with_edges);
  }

  Count drawn() const { return drawn_; }

 private:
  bool draws(const Model& model) const {
    const auto step = [&](const std::string& /*name*/, FunctionRef<void(const Progress&)> body) {
      body(progress_);
    };
    for (unsigned attempt = 0; attempt < model.most_attempts(); ++attempt) {
      try {
        model.draw(Seed(kTrialSeed), attempt, step);
        return true;
      } catch (const BadDraw&) {
        progress_.check();
      }
    }
    return false;
  }

  Run& run_;
  Progress& progress_;
  Count failed_edges_ = 0;
  Count drawn_ = 0;
};

/// Each process of a team tries alone, and so all find the same.
void make_unseen(const Benchmark& benchmark, Run& run) {
  Nowhere writer;
  Resources resources = run.resources().alone();
  benchmark.pipeline(writer).fit(resources);
  Run trial(run.session(), resources, false);
  benchmark.pipeline(writer).run(Seed(benchmark.arguments.get<Sampling>().seed.value()), trial);
}

}  // namespace

void refuse_after_trials(const Refusal& refusal, const Arguments& arguments,
                         FunctionRef<Benchmark(Arguments)> prepare, Run& run) {
  Count spent = 0;
  const auto works = [&](std::string_view option, double value) {
    Count work = 0;
    const auto make = [&] {
      Arguments changed = with_option(arguments, option, fmt::format("{}", value));
      changed.get<Sampling>().seed = arguments.get<Sampling>().seed.value_or(kTrialSeed);
      const Benchmark benchmark = prepare(std::move(changed));
      work = std::max<Count>(kLeastWork, benchmark.shape().nodes + benchmark.shape().edges);
      if ((spent += work) <= kWorkOfAdvice) make_unseen(benchmark, run);
    };
    if (spent < kWorkOfAdvice && is_accepted(make)) return spent <= kWorkOfAdvice;
    spent += kRedraws * work;
    return false;
  };
  const std::string proviso =
      arguments.get<Sampling>().seed ? "" : fmt::format(", with --seed {},", kTrialSeed);
  refusal.pass_on(arguments.spelling(), proviso, works);
}

Planting tried_near(const Planting& wanted, Run& run) {
  Planting found;
  Count drawn = 0;
  run.perform("trials", 0, 0, 0, [&](Context context) {
    Trials trials(run, context.progress);
    const auto search = [&](bool with_edges) {
      return runnable_near(wanted,
                           [&](const Planting& each) { return trials.runs(each, with_edges); });
    };
    const bool is_large = wanted.degrees.average.value() * wanted.nodes() > kMostEndsInSearch;
    found = search(!is_large);
    if (is_large && !trials.runs(found, true)) found = search(true);
    drawn = trials.drawn();
  });
  run.session().note(fmt::format("the search for feasible parameters drew {} benchmarks", drawn));
  return found;
}

AbcdLaws tried_near(const AbcdLaws& wanted, Run& run) {
  AbcdLaws found;
  run.perform("trials", 0, 0, 0, [&](Context context) {
    Trials trials(run, context.progress);
    found = runnable_near(wanted, Seed(kTrialSeed), context.progress, [&](const Model& model) {
      return trials.runs(model, {.keeps_pairing = true}, true);
    });
  });
  return found;
}

}  // namespace lfrgen
