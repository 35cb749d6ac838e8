#include "pipeline/commands/steps/seed.hpp"

#include <random>

#include "core/support/error_text.hpp"

namespace lfrgen {

Count seed_of(const Request& request, Session& session) {
  if (request.seed) return *request.seed;
  std::random_device device;
  const Count seed = session.team().each((Count{device()} << 32 | device()) % kSeedRange).front();
  session.note(fmt::format("using --seed {}", seed));
  return seed;
}

}  // namespace lfrgen
