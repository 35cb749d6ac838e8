#include "pipeline/run/phase.hpp"

#include "pipeline/run/session.hpp"

namespace lfrgen {

Phase::Phase(std::string name, ScratchSpace& space, Session& session, bool shown)
    : name_(std::move(name)),
      session_(session),
      shown_(shown),
      scratch_(space),
      progress_(session.stop_flag()) {}

Phase::~Phase() { session_.unwatch(*this); }

void Phase::begin(Count edges, Count work) {
  progress_.check();
  if (begun_.load(std::memory_order_relaxed) || begun_.exchange(true)) return;
  progress_.expect(work);
  edges_ = edges;
  start_ = Clock::now();
  if (shown_) session_.watch(*this);
}

void Phase::end() {
  session_.unwatch(*this);
  end_ = Clock::now();
  if (shown_) session_.finished(snapshot());
}

StageProgress Phase::snapshot() const {
  const Count total = progress_.total();
  const double done =
      total == 0
          ? -1
          : std::min(1.0, static_cast<double>(progress_.done()) / static_cast<double>(total));
  // A phase that cannot know its size, such as reading, counts edges as it goes.
  return {name_, edges_ > 0 || total > 0 ? edges_ : progress_.done(), end_ ? 1 : done,
          std::chrono::duration<double>(end_.value_or(Clock::now()) - start_).count(),
          end_.has_value()};
}

}  // namespace lfrgen
