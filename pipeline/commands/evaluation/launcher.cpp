#include "pipeline/commands/evaluation/launcher.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <charconv>
#include <chrono>
#include <csignal>

#include "core/support/buffer.hpp"
#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

using Clock = std::chrono::steady_clock;

/// It is followed by texts that each end in a zero: the output, the errors, the program, the words.
struct Request {
  /// Negative for none.
  double time_limit;
  std::size_t bytes;
};

constexpr std::size_t kLongestRequest = 256 * kKiB;
constexpr std::array kEndingSignals{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXFSZ};

bool receive(int socket, void* into, std::size_t bytes) {
  for (std::span rest(static_cast<char*>(into), bytes); !rest.empty();) {
    const ssize_t got = read_some(socket, rest);
    if (got <= 0) return false;
    rest = rest.subspan(got);
  }
  return true;
}

bool send_all(int socket, const void* from, std::size_t bytes) {
  for (std::span rest(static_cast<const char*>(from), bytes); !rest.empty();) {
    const ssize_t sent = send(socket, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return false;
    rest = rest.subspan(std::max<ssize_t>(sent, 0));
  }
  return true;
}

double seconds_of(timeval time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

/// The helper process. It is a fork of one with threads, so it allocates nothing.
class Helper {
 public:
  [[noreturn]] void serve(int socket) {
    socket_ = socket;
    detach();
    for (Request request{}; receive(socket, &request, sizeof request) &&
                            receive(socket, bytes_.data(), request.bytes);) {
      char** next = texts_.data();
      for (std::size_t at = 0; at < request.bytes; at += std::strlen(&bytes_[at]) + 1)
        *next++ = &bytes_[at];
      *next = nullptr;
      const Ending ending = run(request.time_limit);
      send_all(socket, &ending, sizeof ending);
    }
    _exit(0);
  }

 private:
  /// It has to outlive the signals that end our process, and to keep none of its files open.
  void detach() const {
    setpgid(0, 0);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    for (const int number : kEndingSignals) std::signal(number, SIG_IGN);
    std::signal(SIGCHLD, [](int /*number*/) {});
    sigset_t child;
    sigemptyset(&child);
    sigaddset(&child, SIGCHLD);
    pthread_sigmask(SIG_SETMASK, &child, nullptr);
    for (int file = 0; file < most_files_; ++file) {
      if (file != socket_) close(file);
    }
  }

  static bool open_as(int target, const char* path, int flags) {
    const int file = open(path, flags, 0666);
    return file == target || (file >= 0 && dup2(file, target) == target && close(file) == 0);
  }

  [[noreturn]] void become_program() {
    setpgid(0, 0);
    close(socket_);
    for (const int number : kEndingSignals) std::signal(number, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, nullptr);
    constexpr int kWriting = O_WRONLY | O_CREAT | O_APPEND;
    if (open_as(STDIN_FILENO, "/dev/null", O_RDONLY) &&
        open_as(STDOUT_FILENO, texts_[0], kWriting) && open_as(STDERR_FILENO, texts_[1], kWriting))
      execv(texts_[2], &texts_[3]);
    write_all(STDERR_FILENO, "cannot start the program. If it is a script, check its #! line\n");
    _exit(127);
  }

  /// Returns whether it was in time. It stays a zombie, so that its group's number is not used
  /// anew.
  bool wait_for(pid_t program, Clock::time_point start, double time_limit) const {
    sigset_t none;
    sigemptyset(&none);
    while (true) {
      siginfo_t ended{};
      if (waitid(P_PID, program, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 || ended.si_pid != 0)
        return true;
      const std::chrono::duration<double> taken = Clock::now() - start;
      const double left = time_limit < 0 ? 1e6 : time_limit - taken.count();
      if (left <= 0) return false;
      const timespec timeout{static_cast<time_t>(left),
                             static_cast<long>(std::fmod(left, 1) * 1e9)};
      // Our process sends nothing meanwhile, so an event is its end.
      pollfd from_ours{socket_, POLLIN, 0};
      if (ppoll(&from_ours, 1, &timeout, &none) > 0) return false;
    }
  }

  /// What has left the program's group becomes our child once its parent has ended.
  static void kill_orphans() {
    while (true) {
      std::array<char, 32> text{};
      const FileDescriptor children(open("/proc/thread-self/children", O_RDONLY | O_CLOEXEC));
      pid_t orphan = 0;
      if (!children || read_some(children.get(), text) <= 0) return;
      std::from_chars(text.begin(), text.end(), orphan);
      if (orphan <= 0 || kill(orphan, SIGKILL) != 0) return;
      waitpid(orphan, nullptr, 0);
    }
  }

  Ending run(double time_limit) {
    const Clock::time_point start = Clock::now();
    const pid_t program = fork();
    if (program == 0) become_program();
    if (program < 0) return {.exit_status = -errno};
    setpgid(program, program);
    const bool in_time = wait_for(program, start, time_limit);
    const std::chrono::duration<double> taken = Clock::now() - start;
    kill(-program, SIGKILL);
    kill(program, SIGKILL);
    int status = 0;
    rusage usage{};
    wait4(program, &status, 0, &usage);
    kill_orphans();
    return {.timed_out = !in_time,
            .exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : 0,
            .signal = in_time && WIFSIGNALED(status) ? WTERMSIG(status) : 0,
            .seconds = taken.count(),
            .cpu_seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
            .peak_memory_bytes = static_cast<Count>(usage.ru_maxrss) * kKiB};
  }

  int socket_ = -1;
  int most_files_ = static_cast<int>(std::min(sysconf(_SC_OPEN_MAX), 1L << 16));
  Buffer<char> bytes_ = Buffer<char>(kLongestRequest);
  Buffer<char*> texts_ = Buffer<char*>(kLongestRequest + 1);
};

[[noreturn]] void fail_to_start(int error) {
  fail("cannot start a process: {}. Lower --jobs", system_message(error));
}

}  // namespace

Launcher::Launcher() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) fail_to_start(errno);
  socket_ = FileDescriptor(ends[0]);
  const FileDescriptor of_helper(ends[1]);
  Helper helper;
  helper_ = fork();
  if (helper_ == 0) helper.serve(of_helper.get());
  if (helper_ < 0) fail_to_start(errno);
}

Launcher::~Launcher() {
  shutdown(socket_.get(), SHUT_RDWR);
  while (waitpid(helper_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

Ending Launcher::run(const Launch& launch, FunctionRef<void()> waiting) {
  std::string texts = launch.output + '\0' + launch.errors + '\0' + launch.program + '\0';
  for (const std::string& word : launch.words) (texts += word) += '\0';
  if (texts.size() > kLongestRequest)
    refuse("a --method is longer than {}. Put it into a script", format_bytes(kLongestRequest));
  const Request request{launch.time_limit.value_or(-1), texts.size()};
  const int socket = socket_.get();
  const bool is_sent =
      send_all(socket, &request, sizeof request) && send_all(socket, texts.data(), texts.size());
  for (pollfd reply{socket, POLLIN, 0}; is_sent && poll(&reply, 1, 100) <= 0;) waiting();
  Ending ending;
  if (!is_sent || !receive(socket, &ending, sizeof ending))
    fail("the process that runs the methods was killed. Run the command again to go on");
  if (ending.exit_status < 0) fail_to_start(-ending.exit_status);
  return ending;
}

}  // namespace lfrgen
