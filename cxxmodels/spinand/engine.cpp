#include "spinand/engine.hpp"

#include "core/text.hpp"

namespace veriflash::spinand {

Activity Job::activity() const {
  using enum Task;
  if (task == page_read || task == cache_read || task == read_recovery) return Activity::read;
  if (task == program || task == otp_lock || task == fuse_program || task == link) {
    return Activity::program;
  }
  if (task == erase) return Activity::erase;
  return task == reset ? Activity::reset : Activity::other;
}

void Engine::power_on(Time now) {
  if (context_.faults.hangs(Activity::power_up)) job_ = {.task = Task::power_up, .start = now};
}

void Engine::start(Task task, BusyTime time, const Transfer& transfer, Time now, Place place,
                   std::size_t length) {
  job_ = {task, transfer.command, now, Time::never(), place, transfer.address.value_or(0), length};
  job_.end = now + context_.duration(job_.activity(), time);
}

/// This wait is the host's duty (section 8-3-4), so `busy` and `busy_scale` leave it alone.
void Engine::start_read_recovery(const Transfer& transfer, Time now) {
  job_ = {Task::read_recovery, transfer.command, now, now + times_.tRST_read.maximum};
}

void Engine::start_reset(const Transfer& transfer, Time now) {
  const Activity activity = job_.activity();
  if (activity == Activity::program || activity == Activity::erase) {
    context_.checker.report(Rule::aborted, now,
                            "FFh (reset) cuts " + describe(*job_.command) + " short",
                            {"it began at " + in_ns(job_.start)});
  }
  const BusyTime tRST = activity == Activity::read      ? times_.tRST_read
                        : activity == Activity::program ? times_.tRST_program
                        : activity == Activity::erase   ? times_.tRST_erase
                                                        : times_.tRST_idle;
  // A second reset does not hurry the first.
  const Time earlier_end = job_.task == Task::reset ? job_.end : now;
  abort(now);
  start(Task::reset, tRST, transfer, now);
  job_.end = std::max(job_.end, earlier_end);
}

void Engine::finish(Time now) {
  if (job_.command != nullptr && job_.task != Task::read_recovery) {
    log(now, job_.task == Task::reset ? "ok" : complete_(job_, now, false), job_.length);
  }
  job_ = {};
}

void Engine::abort(Time now) {
  if (job_.task == Task::program || job_.task == Task::erase) complete_(job_, now, true);
  if (job_.command != nullptr && job_.task != Task::read_recovery) log(now, "aborted", 0);
  job_ = {};
}

void Engine::log(Time now, std::string_view outcome, std::size_t length) const {
  Operation operation{job_.start, now, job_.command->operation, job_.place.row, length, outcome};
  if (job_.place.otp && job_.task == Task::page_read) operation.name = "otp-read";
  if (job_.place.otp && job_.task == Task::program) operation.name = "otp-program";
  if (job_.task == Task::otp_lock) operation.name = "otp-lock";
  if (job_.task == Task::fuse_program) operation.name = "fuse-program";
  if (job_.task == Task::otp_lock || job_.task == Task::fuse_program || job_.task == Task::reset) {
    operation.address.reset();
  }
  context_.log(operation);
}

}  // namespace veriflash::spinand
