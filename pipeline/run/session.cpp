#include "pipeline/run/session.hpp"

#include "core/support/error_text.hpp"
#include "pipeline/run/phase.hpp"

namespace lfrgen {
namespace {

constexpr std::chrono::milliseconds kReportEvery{100};

}  // namespace

Session::Session(Hooks hooks, std::function<void(Session&)> job, Team& team)
    : hooks_(std::move(hooks)), team_(team), next_report_(Clock::now() + kReportEvery) {
  if (hooks_.cancelled && hooks_.cancelled()) throw Cancelled();
  auto work = [this, own = std::move(job)] {
    try {
      own(*this);
    } catch (...) {
      abort(std::current_exception());
    }
    const std::scoped_lock lock(mutex_);
    done_ = true;
    changed_.notify_all();
  };
  try {
    worker_ = std::thread(std::move(work));
  } catch (const std::system_error& error) {
    fail("cannot start a thread: {}. Raise the limits on memory and processes", error.what());
  }
}

Session::~Session() {
  if (!worker_.joinable()) return;
  abort(nullptr);
  worker_.join();
}

void Session::run(const Hooks& hooks, FunctionRef<void(Session&)> job, Team& team) {
  Session session(hooks, job, team);
  while (session.serve()) {
  }
}

bool Session::serve() {
  if (!worker_.joinable()) return false;
  try {
    const bool done = wait_for_job();
    call_hooks(done);
    run_errand();
    if (!done) return true;
  } catch (...) {
    abort(std::current_exception());
  }
  worker_.join();
  try {
    if (error_) std::rethrow_exception(error_);
  } catch (const std::bad_alloc&) {
    throw RunError("the system is out of memory. Lower --memory");
  }
  return false;
}

bool Session::wait_for_job() {
  std::unique_lock lock(mutex_);
  changed_.wait_until(lock, next_report_,
                      [&] { return done_ || !messages_.empty() || errand_ != nullptr; });
  return done_;
}

void Session::call_hooks(bool done) {
  std::unique_lock lock(mutex_);
  // Errands come far more often than the hooks want to hear.
  if (!done && messages_.empty() && Clock::now() < next_report_) return;
  next_report_ = Clock::now() + kReportEvery;
  const auto messages = std::exchange(messages_, {});
  std::vector<StageProgress> phases = std::exchange(finished_, {});
  for (const Phase* phase : running_) phases.push_back(phase->snapshot());
  lock.unlock();

  for (const auto& [severity, text] : messages) {
    if (hooks_.message) hooks_.message(severity, text);
  }
  if (hooks_.progress && team_.is_first() && !phases.empty()) hooks_.progress(phases);
  if (!done && hooks_.cancelled && hooks_.cancelled()) abort(nullptr);
}

// The job may give up waiting for an errand, but not while it runs, since it uses the job's data.
void Session::run_errand() {
  std::unique_lock lock(mutex_);
  if (errand_ == nullptr || stop_) return;
  const FunctionRef<void()> errand = *errand_;
  errand_runs_ = true;
  lock.unlock();
  try {
    errand();
  } catch (...) {
    abort(std::current_exception());
  }
  lock.lock();
  errand_ = nullptr;
  errand_runs_ = false;
  changed_.notify_all();
}

void Session::on_caller(FunctionRef<void()> errand) {
  std::unique_lock lock(mutex_);
  errand_ = &errand;
  changed_.notify_all();
  changed_.wait(lock, [&] { return errand_ == nullptr || (stop_ && !errand_runs_); });
  errand_ = nullptr;
  if (stop_) throw Cancelled();
}

void Session::post(Severity severity, std::string text) {
  // Processes that work together all have the same to say.
  if (!team_.is_first() && !team_.works_apart()) return;
  const std::scoped_lock lock(mutex_);
  messages_.emplace_back(severity, std::move(text));
  changed_.notify_all();
}

void Session::abort(std::exception_ptr error) {
  const std::scoped_lock lock(mutex_);
  if (!error_) error_ = std::move(error);
  stop_ = true;
  changed_.notify_all();
}

void Session::watch(const Phase& phase) {
  const std::scoped_lock lock(mutex_);
  running_.push_back(&phase);
}

void Session::unwatch(const Phase& phase) {
  const std::scoped_lock lock(mutex_);
  std::erase(running_, &phase);
}

void Session::finished(StageProgress phase) {
  const std::scoped_lock lock(mutex_);
  finished_.push_back(std::move(phase));
}

}  // namespace lfrgen
