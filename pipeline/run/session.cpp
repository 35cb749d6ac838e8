#include "pipeline/run/session.hpp"

#include <thread>

namespace lfrgen {

StageProgress Stage::snapshot() const {
  const Count total = progress_.total();
  const double done =
      total == 0
          ? -1
          : std::min(1.0, static_cast<double>(progress_.done()) / static_cast<double>(total));
  // A stage that cannot know its size, such as reading, counts edges as it goes.
  return {name_, edges_ > 0 || total > 0 ? edges_ : progress_.done(), end_ ? 1 : done,
          std::chrono::duration<double>(end_.value_or(Clock::now()) - start_).count(),
          end_.has_value()};
}

void Session::run(const Hooks& hooks, FunctionRef<void(Session&)> job) {
  Session session;
  if (hooks.cancelled && hooks.cancelled()) throw Cancelled();
  std::thread worker([&] {
    try {
      job(session);
    } catch (...) {
      session.abort(std::current_exception());
    }
    const std::scoped_lock lock(session.mutex_);
    session.done_ = true;
    session.changed_.notify_one();
  });
  try {
    while (session.serve(hooks)) {
    }
  } catch (...) {
    session.abort(std::current_exception());
  }
  worker.join();
  try {
    if (session.error_) std::rethrow_exception(session.error_);
  } catch (const std::bad_alloc&) {
    throw RunError("the system is out of memory. Lower --memory");
  }
}

bool Session::serve(const Hooks& hooks) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, std::chrono::milliseconds(100),
                    [&] { return done_ || !messages_.empty(); });
  const bool done = done_;
  const auto messages = std::exchange(messages_, {});
  std::vector<StageProgress> stages = std::exchange(finished_, {});
  for (const Stage* stage : running_) stages.push_back(stage->snapshot());
  lock.unlock();

  for (const auto& [severity, text] : messages) {
    if (hooks.message) hooks.message(severity, text);
  }
  if (hooks.progress && !stages.empty()) hooks.progress(stages);
  if (!done && hooks.cancelled && hooks.cancelled()) stop_ = true;
  return !done;
}

void Session::post(Severity severity, std::string text) {
  const std::scoped_lock lock(mutex_);
  messages_.emplace_back(severity, std::move(text));
  changed_.notify_one();
}

void Session::abort(std::exception_ptr error) {
  const std::scoped_lock lock(mutex_);
  if (!error_) error_ = std::move(error);
  stop_ = true;
}

void Session::watch(Stage& stage, bool shown, Count edges, Count work, FunctionRef<void()> body) {
  stage.progress_.check();
  stage.progress_.expect(work);
  stage.edges_ = edges;
  stage.start_ = Stage::Clock::now();
  const auto end = [&](bool finished) {
    const std::scoped_lock lock(mutex_);
    stage.end_ = Stage::Clock::now();
    std::erase(running_, &stage);
    if (shown && finished) finished_.push_back(stage.snapshot());
  };
  if (shown) {
    const std::scoped_lock lock(mutex_);
    running_.push_back(&stage);
  }
  try {
    body();
  } catch (...) {
    end(false);
    throw;
  }
  end(true);
}

void Run::stage(std::string name, Count edges, Count work, std::size_t memory,
                FunctionRef<void(Context)> body) {
  Stage& added = add(std::move(name));
  perform(added, edges, work, [&] { body(added.context(memory)); });
  added.close_scratch();
}

}  // namespace lfrgen
