// Runs jobs in processes of their own, so that one can neither disturb another nor, by crashing or
// hanging, end the rest.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace veriflash::bench {

/// The cores that this process may use, which in a batch job are fewer than the machine has.
unsigned usable_cores();

class Workers {
 public:
  struct Result {
    std::uint64_t id = 0;
    std::string output;
    std::string death;  ///< Why the job did not return; empty if it did.
  };

  /// A job may use `cpu_seconds` of processor time.
  explicit Workers(unsigned cpu_seconds) : cpu_seconds_(cpu_seconds) {}
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  /// Kills the jobs that are still running.
  ~Workers();

  std::size_t running() const { return running_.size(); }
  void start(std::uint64_t id, const std::function<std::string()>& job);
  /// The jobs that end within the next tenth of a second, if any.
  std::vector<Result> collect();

 private:
  struct Worker {
    pid_t process;
    int pipe;
    Result result;
  };

  std::string reap(const Worker& worker) const;

  unsigned cpu_seconds_;
  std::vector<Worker> running_;
};

}  // namespace veriflash::bench
