// What keeps the chip busy, and until when.
#pragma once

#include <functional>

#include "spinand/transfer.hpp"

namespace veriflash::spinand {

/// In the order of `state_names()`.
enum class Task : std::uint8_t {
  none,
  power_up,  ///< Only when it hangs.
  page_read,
  cache_read,
  read_recovery,  ///< After a continuous read.
  program,
  otp_lock,
  fuse_program,
  link,
  erase,
  refusal,  ///< A program or erase that may not be done, on its way to P_FAIL or E_FAIL.
  reset,
};

struct Job {
  Task task = Task::none;
  const Command* command = nullptr;
  Time start;  ///< When CS# rose.
  Time end = Time::never();
  Place place;
  std::uint32_t address = 0;  ///< As the host gave it.
  std::size_t length = 0;     ///< The bytes that the host loaded for a program.

  Activity activity() const;
};

class Engine {
 public:
  /// Carries out a read or a write as it ends, and gives its outcome for the log.
  using Completion = std::function<std::string_view(const Job& job, Time now, bool cut_short)>;

  Engine(const BusyTimes& times, Context& context, Completion complete)
      : times_(times), context_(context), complete_(std::move(complete)) {}

  const Job& job() const { return job_; }
  bool busy() const { return job_.task != Task::none; }

  void power_on(Time now);
  void start(Task task, BusyTime time, const Transfer& transfer, Time now, Place place = {},
             std::size_t length = 0);
  void start_read_recovery(const Transfer& transfer, Time now);
  /// Aborts the job, and stays busy for the tRST that goes with it.
  void start_reset(const Transfer& transfer, Time now);
  void finish(Time now);
  void abort(Time now);

 private:
  void log(Time now, std::string_view outcome, std::size_t length) const;

  const BusyTimes& times_;
  Context& context_;
  Completion complete_;
  Job job_;
};

}  // namespace veriflash::spinand
