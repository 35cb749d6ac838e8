#include "pipeline/api/stream.hpp"

#include "pipeline/api/call.hpp"
#include "pipeline/api/paused_job.hpp"
#include "pipeline/commands/steps/pairs.hpp"
#include "pipeline/stages/to_caller.hpp"

namespace lfrgen::stream {

/// Hands a job's result to a stream, a block at a time.
class Job {
 public:
  using Body = std::function<std::string(ToCaller&, Session&)>;

  Job(const Hooks& hooks, Body body)
      : job_(hooks, std::bind_front(&Job::run, this, std::move(body))) {}

  /// Lets the job run until it has a block. There is none after the last, and the job has ended.
  std::span<const NodePair> next_block() {
    block_.clear();
    job_.resume([&] { return !block_.empty(); });
    return block_;
  }

  /// Known from the first block on.
  Count edges() const { return edges_; }
  const Report& report() const { return job_.report(); }

 private:
  std::string run(const Body& body, Session& session, Report& report) {
    std::optional<ToCaller> caller;
    const EdgeCallback hand_over = [&](std::span<const NodePair> edges) {
      session.on_caller([&] {
        block_.assign(edges.begin(), edges.end());
        edges_ = caller.value().edges();
      });
    };
    return body(caller.emplace(ToCaller::Callbacks::of_edges(hand_over), report), session);
  }

  std::vector<NodePair> block_;
  Count edges_ = 0;
  PausedJob job_;
};

namespace {

EdgeStream start(const Hooks& hooks, Job::Body body) {
  return EdgeStream(std::make_unique<Job>(hooks, std::move(body)));
}

}  // namespace

EdgeStream::EdgeStream(std::unique_ptr<Job> job) : job_(std::move(job)) {
  next_block();
  left_ = job_->edges();
}

EdgeStream::EdgeStream(EdgeStream&& other) noexcept { *this = std::move(other); }

EdgeStream& EdgeStream::operator=(EdgeStream&& other) noexcept {
  job_ = std::move(other.job_);
  at_ = other.at_;
  end_ = other.end_;
  left_ = std::exchange(other.left_, 0);
  return *this;
}

EdgeStream::~EdgeStream() = default;

const Report& EdgeStream::report() const { return job_->report(); }

void EdgeStream::next_block() {
  const std::uint64_t left = std::exchange(left_, 0);
  const std::span<const NodePair> block = job_->next_block();
  at_ = block.data();
  end_ = at_ + block.size();
  left_ = left;
}

// Arguments are taken by reference below: the jobs are done with them before their first block.

EdgeStream detail::randomize(const std::function<std::size_t(std::span<NodePair>)>& read,
                             const Options& options, const Hooks& hooks) {
  return start(hooks, [&](ToCaller& caller, Session& session) {
    Buffer<NodePair> block(4 * kHandOver);
    const auto next = [&] {
      std::size_t size = 0;
      session.on_caller([&] { size = read(block); });
      return ids_of(std::span(block).first(size));
    };
    return call("randomize", options, {IdPairs{"the edge stream", 0, next}}, &caller, session);
  });
}

EdgeStream realize(const Options& options, const Hooks& hooks) {
  return start(hooks, [&](ToCaller& caller, Session& session) {
    return call("realize", options, {}, &caller, session);
  });
}

EdgeStream generate(const Options& options, const Hooks& hooks) {
  return start(hooks, [&](ToCaller& caller, Session& session) {
    return call("generate", options, {}, &caller, session);
  });
}

}  // namespace lfrgen::stream
