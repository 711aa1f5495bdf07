// The C++ half of one HDL shell: a chip on a simulator's clock.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "chip/instance.hpp"
#include "veriflash/chip.hpp"

namespace veriflash::hdl {

/// A count of the simulator's smallest time steps.
using Ticks = std::uint64_t;

/// A shell's parameters, and what the simulator says about it.
struct ShellSpec {
  std::string instance;
  std::string family;
  unsigned bus_bits = 0;
  bool split = false;
  std::string part;
  std::string image;
  std::string options;
  std::vector<std::string> plusargs;  ///< Each one "veriflash+KEY=VALUE".
  int precision = -12;                ///< A tick is ten to this power seconds.
  bool tracing = false;               ///< A wave may be dumped, so the debug signals are wanted.
  Nets nets = Nets::four_state;
};

class Shell {
 public:
  Shell(const ShellSpec& spec, Chip chip);

  /// Takes the pins as they are from `now` on.
  void step(Ticks now, const Pins& pins) { answer_ = model_.run(time_of(now), &pins); }
  bool is_due(Ticks now) const { return answer_.next <= time_of(now); }
  /// Lets time pass with the pins as they were.
  void reach(Ticks now) {
    if (is_due(now)) answer_ = model_.run(time_of(now), nullptr);
  }
  const Answer& answer() const { return answer_; }

  /// The first changes are checked for signs of a testbench that is wired or timed wrongly. While
  /// this holds, call `check_bench` before each `step`.
  bool checks_bench() const { return !powered_ || changes_ < kCheckedChanges; }
  void check_bench(Ticks now, const Pins& pins);

  /// From now on the simulator can run timers. A long one lasts a whole number of `unit`s.
  void allow_timers(Ticks unit);
  /// Whether no running timer ends by the next deadline. Simulators cannot cancel a timer, so a
  /// deadline that moves away leaves its timer to run out.
  bool needs_timer() const { return answer_.next < alarm_; }
  /// Forgets the timers that end by `now`.
  void end_timers(Ticks now) {
    const Time time = time_of(now);
    while (alarm_ <= time && running_ > 0) alarm_ = later_alarms_[--running_];
  }
  /// The delay of a timer that the simulator must start now, or 0 if none is needed.
  Ticks start_timer(Ticks now) {
    if (!needs_timer()) return 0;
    if (running_ == later_alarms_.size()) [[unlikely]] {
      add_room_for_timer();
    }
    later_alarms_[running_++] = alarm_;
    alarm_ = answer_.next;
    const Ticks delay = std::max(ticks_of(alarm_), now + 1) - now;
    return delay <= kLongTimer ? delay : shorten_timer(now, delay);
  }
  /// Whether a timer that is still running should have ended before `now`.
  bool timer_overdue(Ticks now) const { return running_ > 0 && ticks_of(alarm_) + 1 < now; }
  /// Whether a deadline lies before `now`.
  bool overdue(Ticks now) const {
    return answer_.next != Time::never() && ticks_of(answer_.next) < now;
  }

  /// Brings the chip up to `now` for the back door, and leaves the shell's outputs to their timer.
  void catch_up(Ticks now);

  /// The host's register takes the bus.
  void sample(Ticks now) {
    catch_up(now);
    model_.sample();
  }

  /// Whether the debug signals have changed since the last call that said so.
  bool take_debug_change();
  const DebugState& debug() const { return debug_; }

  /// The value for the shell's `error_count`.
  std::int32_t take_error_count();
  /// True once, when on_error=stop asks to end the simulation.
  bool take_stop();
  /// Whether one of the three calls above may have something new.
  bool has_news() const { return tracing_ || instance().breaches() != counted_breaches_; }

  /// Ends the run, and gives the closing line, its notes and any hints.
  std::string finish();

  bool is_split() const { return model_.context().host_enable_visible; }
  Chip& chip() { return chip_; }
  Instance& instance() const { return chip_.instance(); }

 private:
  static constexpr unsigned kCheckedChanges = 256;
  /// vf_verilator.svh has the same limit.
  static constexpr Ticks kLongTimer = Ticks{1} << 30;

  Time time_of(Ticks ticks) const {
    if (ticks >= plain_ticks_) [[unlikely]] {
      return time_of_odd(ticks);
    }
    return Time::from_ps(static_cast<std::int64_t>(ticks * ps_per_tick_));
  }
  Ticks ticks_of(Time time) const {
    const auto ps = static_cast<std::uint64_t>(time.ps());
    if (ps_per_tick_ != 1) return (ps + ps_per_tick_ - 1) / ps_per_tick_;
    Ticks ticks = 0;
    return __builtin_mul_overflow(ps, ticks_per_ps_, &ticks) ? UINT64_MAX : ticks;
  }
  Time time_of_odd(Ticks ticks) const;
  void add_room_for_timer();
  Ticks shorten_timer(Ticks now, Ticks delay);

  Chip chip_;
  Model& model_;
  Answer answer_;
  std::uint64_t ps_per_tick_ = 1;
  std::uint64_t ticks_per_ps_ = 1;
  Ticks plain_ticks_ = 0;  ///< Below this, a multiplication gives the time.

  Ticks timer_unit_ = 1;
  Time alarm_;  ///< When the first running timer ends. It is 0 while timers are not allowed.
  std::vector<Time> later_alarms_;  ///< What `alarm_` was before each running timer began.
  std::size_t running_ = 0;

  bool tracing_;
  std::uint64_t counted_breaches_ = 0;
  bool stopped_ = false;
  DebugState debug_;
  std::uint64_t debug_breaches_ = 0;

  bool powered_ = false;
  unsigned changes_ = 0;
  unsigned absurd_pulses_ = 0;
  std::vector<Time> toggled_;
};

}  // namespace veriflash::hdl
