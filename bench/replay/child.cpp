#include "replay/child.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "core/text.hpp"

namespace veriflash::replay {
namespace {

constexpr std::size_t kPipeBytes = 1 << 16;

/// Whatever ends the child, it prints nothing, leaves no core file and runs none of the parent's
/// handlers.
void isolate([[maybe_unused]] std::uint64_t memory) {
  std::atexit([] { _exit(EXIT_FAILURE); });
  for (const int number : {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGPROF, SIGPIPE}) {
    std::signal(number, SIG_DFL);
  }
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
#ifndef __SANITIZE_ADDRESS__  // It reserves terabytes.
  const rlimit data{memory, memory};
  setrlimit(RLIMIT_DATA, &data);
#endif
}

}  // namespace

void ChildOutput::write(std::string_view text) {
  pending_ += text;
  if (pending_.size() >= kPipeBytes) flush();
}

void ChildOutput::flush() {
  if (std::exchange(progressed_, false)) {
    const itimerval timer{{}, {patience_, 0}};
    setitimer(ITIMER_PROF, &timer, nullptr);
  }
  for (std::string_view rest = pending_; !rest.empty();) {
    const ssize_t written = ::write(pipe_, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) _exit(EXIT_FAILURE);
    if (written > 0) rest.remove_prefix(static_cast<std::size_t>(written));
  }
  pending_.clear();
}

Child::Child(const Limits& limits, const std::function<bool(ChildOutput&)>& work) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail("cannot make a pipe: {}", std::strerror(errno));
  process_ = fork();
  if (process_ == 0) {
    close(ends[0]);
    isolate(limits.memory);
    try {
      ChildOutput output(ends[1], limits.patience);
      output.flush();
      const bool done = work(output);
      output.flush();
      _exit(done ? EXIT_SUCCESS : EXIT_FAILURE);
    } catch (...) {
      _exit(EXIT_FAILURE);
    }
  }
  const int cause = errno;
  close(ends[1]);
  pipe_ = ends[0];
  if (process_ > 0) return;
  close(pipe_);
  fail("cannot start a process: {}", std::strerror(cause));
}

Child::~Child() {
  close(pipe_);
  if (process_ > 0) kill(process_, SIGKILL);
  succeeded();
}

std::size_t Child::read(std::span<char> buffer) const {
  ssize_t got = -1;
  do {
    got = ::read(pipe_, buffer.data(), buffer.size());
  } while (got < 0 && errno == EINTR);
  return got < 0 ? 0 : static_cast<std::size_t>(got);
}

bool Child::succeeded() {
  if (const pid_t process = std::exchange(process_, 0); process > 0) {
    int status = -1;
    while (waitpid(process, &status, 0) < 0 && errno == EINTR) {
    }
    succeeded_ = status == 0;
  }
  return succeeded_;
}

}  // namespace veriflash::replay
