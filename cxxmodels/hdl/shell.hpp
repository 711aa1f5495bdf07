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
constexpr Ticks kNoTicks = UINT64_MAX;

/// A shell's parameters, and what the simulator says about it.
struct ShellSpec {
  std::string instance;
  std::string family;
  unsigned bus_bits = 0;
  bool split = false;
  std::string part;
  std::string image;
  std::string options;
  int precision = -12;   ///< A tick is ten to this power seconds.
  bool tracing = false;  ///< A wave may be dumped, so the debug signals are wanted.
};

class Shell {
 public:
  Shell(const ShellSpec& spec, Chip chip);

  /// Takes the pins as they are from `now` on.
  Outputs step(Ticks now, const Pins& pins) {
    if (watchful_) [[unlikely]] {
      watch(now, pins);
    }
    return noted(model_.step(time_of(now), pins));
  }
  /// Lets time pass with the pins as they were.
  Outputs step(Ticks now) { return noted(model_.step(time_of(now))); }

  /// When the shell must be stepped again; never, or kNoTicks, if it need not be.
  Time next() const { return next_; }
  Ticks due() const { return next_ == Time::never() ? kNoTicks : ticks_of(next_); }

  /// The delay of a timer that the shell must start now, or 0 if one that is running will do.
  /// Simulators cannot cancel a timer, so a deadline that moves away leaves its timer to run out.
  Ticks timer_to_start(Ticks now, Ticks longest = kNoTicks) {
    while (timers_.back() <= now && timers_.size() > 1) timers_.pop_back();
    const Ticks deadline = due();
    if (deadline >= timers_.back()) return 0;
    const Ticks delay = std::min(std::max(deadline, now + 1) - now, longest);
    timers_.push_back(now + delay);
    return delay;
  }

  /// Brings the chip up to `now` for the back door, and leaves the shell's outputs to their timer.
  void catch_up(Ticks now);

  /// Whether the debug signals have changed since the last call that said so.
  bool take_debug_change();
  const DebugState& debug() const { return debug_; }

  /// True once, when on_error=stop asks to end the simulation.
  bool take_stop();
  /// Whether `take_debug_change` or `take_stop` can ever say yes.
  bool has_news() const { return has_news_; }

  /// Ends the run, and gives the closing line and any hints.
  std::string finish();

  Chip& chip() { return chip_; }
  Instance& instance() const { return chip_.instance(); }

 private:
  Time time_of(Ticks ticks) const {
    if (ticks > last_tick_) [[unlikely]] {
      refuse_time(ticks);
    }
    return Time::from_ps(static_cast<std::int64_t>(ticks_per_ps_ == 1 ? ticks * ps_per_tick_
                                                                      : ticks / ticks_per_ps_));
  }
  Ticks ticks_of(Time time) const {
    const auto ps = static_cast<std::uint64_t>(time.ps());
    if (ps_per_tick_ != 1) return (ps + ps_per_tick_ - 1) / ps_per_tick_;
    Ticks ticks = 0;
    return __builtin_mul_overflow(ps, ticks_per_ps_, &ticks) ? kNoTicks : ticks;
  }
  Outputs noted(Outputs outputs) {
    next_ = outputs.next;
    return outputs;
  }
  [[noreturn]] void refuse_time(Ticks ticks) const;
  void watch(Ticks now, const Pins& pins);

  Chip chip_;
  Model& model_;
  Time next_ = Time::never();
  std::uint64_t ps_per_tick_ = 1;
  std::uint64_t ticks_per_ps_ = 1;
  Ticks last_tick_ = 0;
  std::vector<Ticks> timers_{kNoTicks};  ///< When the running timers end, the earliest last.

  bool tracing_;
  bool has_news_;
  bool stopped_ = false;
  DebugState debug_;
  std::uint64_t debug_breaches_ = 0;

  // The first changes are watched for signs of a testbench that is wired or timed wrongly.
  bool watchful_ = true;
  bool powered_ = false;
  unsigned changes_ = 0;
  unsigned absurd_pulses_ = 0;
  std::vector<Time> toggled_;
};

}  // namespace veriflash::hdl
