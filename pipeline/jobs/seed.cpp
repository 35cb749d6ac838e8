#include "pipeline/jobs/seed.hpp"

#include <random>

#include "core/support/error_text.hpp"

namespace lfrgen {

Count seed_of(const Request& request, Session& session) {
  if (request.seed) return *request.seed;
  std::random_device device;
  const Count seed = (Count{device()} << 32 | device()) % kSeedRange;
  session.note(fmt::format("using --seed {}", seed));
  return seed;
}

}  // namespace lfrgen
