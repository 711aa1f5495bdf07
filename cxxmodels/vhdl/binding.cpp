#include "vhdl/binding.hpp"

#include <algorithm>
#include <string_view>

#include "core/text.hpp"

namespace veriflash::vhdl {
namespace {

using hdl::Ticks;

constexpr Ticks kEndOfTime = INT64_MAX;  // time'high
/// The shell cuts a long wait into whole units and a rest. With this unit, two timers cover any.
constexpr Ticks kTimerUnit = Ticks{1} << 30;

}  // namespace

std::int32_t as_integer(std::uint64_t number) {
  return static_cast<std::int32_t>(std::min<std::uint64_t>(number, INT32_MAX));
}

void Binding::open() {
  if (slot_ != nullptr) return;
  slot_ = &hdl::open_shell(spec_);
  slot().allow_timers(kTimerUnit);
}

void Binding::step(Ticks now, const InputRecord& inputs, const OutputRecord& shown,
                   AnswerRecord& answer) {
  hdl::Slot& shell = slot();
  Pins pins = pins_of(inputs, shown);
  if (shell.checks_bench()) shell.check_bench(now, pins);
  shell.step(now, pins);
  if (!spec_.split) {
    // Until the chip's drive shows, a pull-up on its lanes looks like a host. The run may end
    // before that, and must not end on a false contention.
    const std::uint64_t coming = shell.answer().driven() & ~shown.enable.ones();
    if ((pins.bus_driven & coming) != 0) {
      pins.bus_driven &= ~coming;
      shell.step(now, pins);
    }
  }
  answer.outputs = record_of(shell.answer().outputs());
  answer.alarm = static_cast<std::int64_t>(next_alarm(now));
  answer.errors = shell.take_error_count();
  answer.has_news = shell.take_debug_change();
  answer.stop = shell.take_stop();
}

Pins Binding::pins_of(const InputRecord& inputs, const OutputRecord& shown) const {
  std::uint64_t driven = 0;
  if (spec_.split) {
    driven = inputs.host_oe.ones();
  } else {
    // The host is on a lane that is not as this chip alone would leave it.
    for (std::size_t i = 0; i < inputs.sensed.elements.size(); ++i) {
      driven = driven << 1 | (inputs.sensed.elements[i] != shown.drive.elements[i] ? 1 : 0);
    }
  }
  return {inputs.pins.ones(), inputs.pins.unknowns(),
          static_cast<std::uint16_t>(inputs.sensed.ones() & driven),
          static_cast<std::uint16_t>(driven),
          static_cast<std::uint16_t>(inputs.sensed.unknowns() & driven)};
}

OutputRecord Binding::record_of(const Outputs& out) const {
  // A twin has no tristates: its data is X where it is not enabled, and it drives its ready pin.
  OutputRecord record{Vector<16>::of(out.bus), Vector<16>::of(out.driven), logic_of(out.ready)};
  record.drive.fill(out.invalid, Logic::unknown);
  record.drive.fill(~out.driven, spec_.split ? Logic::unknown : Logic::floating);
  if (out.ready && !spec_.split) record.ready = Logic::floating;
  return record;
}

/// VHDL can cancel a timer, so one runs at a time. Gives 0 if none is needed.
Ticks Binding::next_alarm(Ticks now) {
  slot().end_timers(alarm_);
  const Ticks delay = slot().start_timer(now);
  alarm_ = now + delay;
  if (delay == 0) return 0;
  if (delay < kEndOfTime - now) return alarm_;
  if (!std::exchange(told_of_end_of_time_, true)) {
    slot().instance().print(
        format("veriflash: hint: {}: its next change, at {}, is beyond time'high and will never "
               "come. --time-resolution=ps gives more time\n",
               slot().instance().name(), in_best_unit(slot().answer().next)));
  }
  return 0;
}

NewsRecord Binding::news() const {
  const DebugState& debug = slot().debug();
  const Instance& instance = slot().instance();
  NewsRecord news{Vector<8>::of(debug.command),
                  Vector<32>::of(debug.address),
                  Vector<8>::of(debug.state),
                  logic_of(debug.busy),
                  {},
                  Vector<32>::of(instance.breaches()),
                  Vector<64>::of(instance.last_time().ps()),
                  Vector<64>::of(instance.last_since().ps())};
  // As a Verilog string: the last character is lowest.
  const std::string_view rule = instance.last_rule().substr(0, news.rule.size());
  news.rule.fill(Vector<8>::of(0));
  std::ranges::transform(rule, news.rule.end() - rule.size(), Vector<8>::of);
  return news;
}

}  // namespace veriflash::vhdl
