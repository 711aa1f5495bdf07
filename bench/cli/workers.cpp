#include "cli/workers.hpp"

#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>

#include "core/text.hpp"

namespace veriflash::bench {
namespace {

[[noreturn]] void be_worker(int pipe, unsigned cpu_seconds,
                            const std::function<std::string()>& job) noexcept {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  std::signal(SIGINT, SIG_IGN);  // The parent decides what Ctrl-C means.
  std::signal(SIGTERM, SIG_DFL);
  // Processor time, not wall time: a busy machine must not fail a seed.
  const rlimit cpu{cpu_seconds, cpu_seconds + rlim_t{1}};
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CPU, &cpu);
  setrlimit(RLIMIT_CORE, &no_core);

  const std::string output = job();
  std::FILE* const to_parent = fdopen(pipe, "w");
  std::fwrite(output.data(), 1, output.size(), to_parent);
  std::exit(std::fclose(to_parent) == 0 ? 0 : 1);
}

}  // namespace

unsigned usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

Workers::~Workers() {
  for (const Worker& worker : running_) {
    kill(worker.process, SIGKILL);
    reap(worker);
  }
}

void Workers::start(std::uint64_t id, const std::function<std::string()>& job) {
  std::fflush(nullptr);
  int ends[2];
  const pid_t process = pipe(ends) == 0 ? fork() : -1;
  if (process < 0) fail("cannot start a worker: {}; try fewer --jobs", std::strerror(errno));
  if (process == 0) be_worker(ends[1], cpu_seconds_, job);
  close(ends[1]);
  running_.push_back({process, ends[0], {id}});
}

std::vector<Workers::Result> Workers::collect() {
  std::vector<pollfd> pipes;
  pipes.reserve(running_.size());
  for (const Worker& worker : running_) pipes.push_back({worker.pipe, POLLIN, 0});
  std::vector<Result> results;
  if (poll(pipes.data(), pipes.size(), 100) <= 0) return results;
  for (std::size_t i = pipes.size(); i-- > 0;) {
    if (pipes[i].revents == 0) continue;
    Worker& worker = running_[i];
    char buffer[1 << 16];
    if (const ssize_t size = read(worker.pipe, buffer, sizeof buffer); size > 0) {
      worker.result.output.append(buffer, size);
      continue;
    }
    worker.result.death = reap(worker);
    results.push_back(std::move(worker.result));
    running_.erase(running_.begin() + i);
  }
  return results;
}

std::string Workers::reap(const Worker& worker) const {
  close(worker.pipe);
  int status = 0;
  if (waitpid(worker.process, &status, 0) < 0) return "the worker was lost";
  if (!WIFSIGNALED(status)) {
    return status == 0 ? "" : format("the worker exited with status {}", WEXITSTATUS(status));
  }
  if (WTERMSIG(status) == SIGXCPU) {
    return format("no result after {} s of processor time", cpu_seconds_);
  }
  return format("the worker died of signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)));
}

}  // namespace veriflash::bench
