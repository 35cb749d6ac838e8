#include "pipeline/commands/steps/seed.hpp"

#include <random>

#include "core/support/error_text.hpp"

namespace lfrgen {

Count choose_seed(Sampling& sampling, Session& session) {
  if (sampling.seed) return *sampling.seed;
  std::random_device device;
  const Count seed = session.team().each((Count{device()} << 32 | device()) % kSeedRange).front();
  session.note(fmt::format("using --seed {}", seed));
  return sampling.seed.emplace(seed);
}

}  // namespace lfrgen
