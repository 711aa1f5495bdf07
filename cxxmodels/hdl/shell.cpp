#include "hdl/shell.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"
#include "hdl/closing.hpp"

namespace veriflash::hdl {
namespace {

constexpr unsigned kAbsurdPulsesForHint = 2;
constexpr Time kAbsurdPulse = 1_ns;

std::uint64_t ten_to_the(int exponent) { return exponent <= 0 ? 1 : 10 * ten_to_the(exponent - 1); }

}  // namespace

Shell::Shell(const ShellSpec& spec, Chip chip)
    : chip_(std::move(chip)),
      model_(instance().model()),
      tracing_(spec.tracing),
      toggled_(instance().family().pins.size(), Time::never()) {
  if (const Time tick = instance().options().tick; tick != Time()) {
    ps_per_tick_ = tick.ps();
  } else {
    ps_per_tick_ = ten_to_the(spec.precision + 12);
    ticks_per_ps_ = ten_to_the(-12 - spec.precision);
  }
  if (ticks_per_ps_ == 1) plain_ticks_ = (Time::never().ps() - 1) / ps_per_tick_ + 1;
  if (tracing_) model_.commit_promptly();
  list_blind_spots(instance());
}

[[gnu::noinline]] Time Shell::time_of_odd(Ticks ticks) const {
  if (ticks_per_ps_ != 1) return Time::from_ps(static_cast<std::int64_t>(ticks / ticks_per_ps_));
  fail(
      "{}: {} ticks of {} are more than 26 days; is the `timescale missing? If time counts "
      "ticks, give their length with the option tick, as in tick=1ns",
      instance().name(), ticks,
      in_best_unit(Time::from_ps(static_cast<std::int64_t>(ps_per_tick_))));
}

void Shell::allow_timers(Ticks unit) {
  timer_unit_ = std::max<Ticks>(unit, 1);
  alarm_ = Time::never();
}

[[gnu::noinline]] void Shell::add_room_for_timer() { later_alarms_.emplace_back(); }

/// Another timer covers the rest.
[[gnu::noinline]] Ticks Shell::shorten_timer(Ticks now, Ticks delay) {
  // Up to here, the shell's floating-point conversion to units is exact.
  constexpr Ticks kMostUnits = Ticks{1} << 40;
  const Ticks units = std::min(delay / timer_unit_, kMostUnits);
  const Ticks shortened = std::max(units * timer_unit_, kLongTimer);
  alarm_ = std::min(alarm_, time_of(now + shortened));
  return shortened;
}

void Shell::catch_up(Ticks now) {
  if (time_of(now) > model_.now()) model_.step(time_of(now));
}

bool Shell::take_debug_change() {
  if (!tracing_) return false;
  const DebugState state = model_.debug();
  if (state == debug_ && instance().breaches() == debug_breaches_) return false;
  debug_ = state;
  debug_breaches_ = instance().breaches();
  return true;
}

std::int32_t Shell::take_error_count() {
  counted_breaches_ = instance().breaches();
  return static_cast<std::int32_t>(
      std::min<std::uint64_t>(instance().checker().errors(), INT32_MAX));
}

bool Shell::take_stop() { return instance().should_stop() && !std::exchange(stopped_, true); }

void Shell::check_bench(Ticks now, const Pins& pins) {
  powered_ = powered_ || pins.high(vcc);
  const Time time = time_of(now);
  const Instant instant{time, model_.pins(), pins};
  const auto all = instance().family().pins;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].pin.width != 1 || !(instant.rose(all[i].pin) || instant.fell(all[i].pin))) continue;
    ++changes_;
    const Time since = std::exchange(toggled_[i], time);
    if (since < time && time - since < kAbsurdPulse && ++absurd_pulses_ == kAbsurdPulsesForHint) {
      instance().print(format(
          "veriflash: hint: {}: {} changed twice within {}. If the testbench counts ticks and not "
          "real time, give their length with the option tick, as in +veriflash+tick=5ns\n",
          instance().name(), all[i].name, in_ns(time - since)));
    }
  }
}

std::string Shell::finish() {
  chip_.finish();
  const std::string& name = instance().name();
  std::string text = closing_text(instance());
  if (!powered_) {
    text += format("veriflash: hint: {}: vcc was never high, so nothing was checked\n", name);
  } else if (model_.now() == Time() && changes_ > 2 * toggled_.size()) {
    text += format(
        "veriflash: hint: {}: time never left 0, so nothing was checked. Advance it with "
        "timeInc(), and if it counts ticks, give their length with the option tick\n",
        name);
  }
  return text;
}

}  // namespace veriflash::hdl
