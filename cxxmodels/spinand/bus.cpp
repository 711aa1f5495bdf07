#include "spinand/bus.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/text.hpp"

namespace veriflash::spinand {
namespace {

using Phase = Frame::Phase;

constexpr unsigned kOpcodeClocks = 8;
constexpr std::uint16_t kWpLane = 1 << 2;
constexpr std::uint16_t kHoldLane = 1 << 3;

/// WP# and HOLD# act only when driven low. Boards pull them up, and the chip cannot always see
/// that.
bool asserted(const Pins& pins, std::uint16_t lane) {
  return (pins.bus_driven & ~pins.bus_unknown & ~pins.bus & lane) != 0;
}

inline bool toggled(const Instant& instant, std::uint16_t lane) {
  return asserted(instant.before, lane) != asserted(instant.after, lane);
}

}  // namespace

Bus::Bus(Part part, const Setup& setup)
    : Model(setup, rules(), part.geometry, {cs_n, sclk.mask(), kOpcodeClocks}),
      part_(std::move(part)),
      times_(setup.options.timing == TimingMode::off ? OutputTimes{} : part_.output),
      checker_(context().checker),
      device_(part_, context()),
      frame_(device_.decoder(), checker_),
      stage_(setup.options.windows) {
  for (const auto& [rule, limit] : part_.limits) checker_.set_limit(rule, limit);
  capture().expect_streams();
}

// Outputs. `preview` and `commit` apply the same edges, to a copy and to the real stage.

inline bool Bus::hold_enabled() const {
  return device_.hold_enabled() && frame_.phase() != Phase::ignored;
}

/// HOLD# takes effect only while SCLK is low.
inline bool Bus::held_after(const Instant& instant) const {
  if (!instant.after.low(sclk)) return hold_.held();
  return hold_enabled() && asserted(instant.after, kHoldLane);
}

/// What an instant in an open frame does to the outputs. `bits()` is called if SCLK shifts some
/// out. Gives whether the frame is held after it.
template <typename Bits>
bool Bus::drive(const Instant& instant, OutputStage& stage, Bits bits) const {
  const Time now = instant.at;
  if (!instant.after.low(cs_n)) {
    stage.deselect(now, times_);
    return hold_.held();
  }
  if (instant.fell(sclk) && frame_.phase() == Phase::data_out && !hold_.held()) {
    const OutputBits out = bits();
    stage.shift(now, times_, out.lanes, out.value, out.defined);
  }
  const bool held = held_after(instant);
  if (held != hold_.held()) [[unlikely]] {
    held ? stage.begin_hold(now, times_) : stage.end_hold(now, times_);
  }
  return held;
}

[[gnu::flatten]] Answer Bus::run(Time now, const Pins* pins) { return run_as(*this, now, pins); }

Outputs Bus::preview(const Instant& instant) const {
  if (!instant.after.high(vcc)) return {};
  OutputStage stage = stage_;
  if (!instant.still() && frame_.is_open()) {
    drive(instant, stage, [this] { return frame_.next_output(); });
  }
  Outputs out = stage.at(instant.at);
  out.next = earlier(out.next, device_.deadline());
  return out;
}

// Edges. No limit of this bus is 0, so each edge sees the other pins as they were before it.

void Bus::commit(const Instant& instant) {
  if (!instant.after.high(vcc)) {
    if (instant.before.high(vcc)) on_power_fall(instant.at);
    return;
  }
  if (!instant.before.high(vcc)) return on_power_rise(instant);

  const bool selected = frame_.is_open();
  if (selected) {
    while_selected(instant);
    if (!instant.after.low(cs_n)) on_deselect(instant);
  } else {
    while_deselected(instant);
  }
  if (const std::uint16_t lanes = instant.changed_lanes) on_lanes_change(instant, lanes);
  if (!selected && instant.after.low(cs_n)) on_select(instant);
}

void Bus::on_power_rise(const Instant& instant) {
  const bool first = !std::exchange(ever_powered_, true);
  const bool power_up_done = first && context().options.power_up_done;
  // A recording that begins or resumes with the power on has missed all that came before.
  const bool history_unknown = context().recorded && !instant.rose(vcc);
  if (!history_unknown) checker_.require(Rule::tPWD, power_fell_, instant.at);
  marks_ = {};
  wp_ = {};
  if (!power_up_done && !history_unknown) {
    marks_.power_rose = instant.at;
    const auto tVSL = std::ranges::find(part_.limits, Rule::tVSL, &Limit::rule);
    context().traffic.power_up(instant.at + tVSL->time);
  }
  device_.power_on(instant.at, history_unknown);
  if (instant.after.low(cs_n)) on_select(instant);
}

void Bus::on_power_fall(Time now) {
  power_fell_ = now;
  frame_.drop(now);
  device_.power_off(now);
  stage_ = OutputStage(context().options.windows);
  capture().abandon(now);
}

void Bus::while_deselected(const Instant& instant) {
  if (!instant.rose(sclk)) return;
  checker_.require(Rule::tSHCH, std::exchange(marks_.cs_rose_unclocked, Time::never()), instant.at);
  marks_.idle_sclk_rose = instant.at;
}

void Bus::on_select(const Instant& instant) {
  const Time now = instant.at;
  const bool edge = instant.fell(cs_n) && instant.before.high(vcc);
  in_frame_ = {.tentative = !edge};
  hold_ = {};
  wp_.on_select();
  period_ = part_.fC;
  frame_.open(now);
  capture().end_burst(now);
  if (edge) {
    check_power_up(now);
    checker_.require(Rule::tCS, marks_.cs_rose, now);
    checker_.require(Rule::tCHSL, marks_.idle_sclk_rose, now);
  } else if (context().recorded) {
    frame_.abandon(now);  // The recording begins inside this frame.
  }
  marks_.cs_fell = edge ? now : Time::never();
  marks_.cs_rose = marks_.cs_rose_unclocked = marks_.idle_sclk_rose = Time::never();
  hold_.set_held(held_after(instant));
}

inline void Bus::while_selected(const Instant& instant) {
  const Time now = instant.at;
  const bool held = drive(instant, stage_, [this, now] {
    in_frame_.word_valid = now + times_.tV;
    capture().launch(now, {in_frame_.word_valid, "tV"}, {now + times_.tHO, "tHO"});
    return frame_.shift_output();
  });

  if (instant.rose(sclk)) {
    on_sclk_rise(instant);
  } else if (instant.fell(sclk)) {
    if (!hold_.held() && !in_frame_.tentative) {
      checker_.require(Rule::tWH, in_frame_.clocked, now);
      in_frame_.sclk_fell = now;
    }
  } else if (!instant.after.known(sclk) && instant.after.low(cs_n)) {
    report_unknown(now, "SCLK");
  }

  if (hold_.set_held(held)) [[unlikely]] {
    follow_hold(now, held);
  }
  if (hold_enabled() && toggled(instant, kHoldLane) && instant.after.low(cs_n) &&
      !in_frame_.tentative) {
    hold_.on_edge(checker_, in_frame_.sclk_rose, now, asserted(instant.after, kHoldLane));
  }
}

/// A hold takes the bits off the bus, and its end launches them again.
void Bus::follow_hold(Time now, bool held) {
  if (in_frame_.word_valid == Time::never()) return;
  if (held) return capture().close({now + times_.tHO, "tHO"});
  const Bound resumed{now + times_.tLZ, "tLZ"};
  capture().launch(now,
                   resumed.at >= in_frame_.word_valid ? resumed : Bound{in_frame_.word_valid, "tV"},
                   {now, "HOLD# high"});
}

inline void Bus::on_sclk_rise(const Instant& instant) {
  const Time now = instant.at;
  const Pins& pins = instant.before;
  checker_.require(Rule::tSLCH, std::exchange(marks_.cs_fell, Time::never()), now);
  hold_.on_sclk_rise(checker_, now);
  if (!in_frame_.tentative) {
    in_frame_.sclk_rose = now;
    context().traffic.count_cycles();
  }
  if ((pins.bus_unknown & kHoldLane) != 0 && hold_enabled()) report_unknown(now, "HOLD#");
  if (hold_.held()) return;
  if (!in_frame_.tentative) {
    check_clock(now);
    check_setup(now, frame_.sampled_lanes());
  }
  if (frame_.phase() == Phase::data_out) capture().strobe(now);
  const bool in_opcode = frame_.phase() == Phase::opcode;
  frame_.clock(now, pins.bus, context().unknown_lanes(pins));
  if (in_opcode && frame_.phase() != Phase::opcode) on_opcode(now);
}

inline void Bus::check_clock(Time now) {
  const Time last = std::exchange(in_frame_.clocked, now);
  checker_.require(Rule::tWL, in_frame_.sclk_fell, now);
  checker_.require(Rule::fC, last, now, period_);
  if (frame_.phase() == Phase::opcode && now - last >= period_ && now - last < in_frame_.shortest) {
    in_frame_.shortest = now - last;
    in_frame_.shortest_from = last;
  }
}

inline void Bus::check_setup(Time now, std::uint16_t lanes) {
  if (lanes == 0) return;
  checker_.require(Rule::tSUDAT, marks_.lanes_changed[std::bit_width(lanes) / 2], now);
  marks_.sampled = now;
  marks_.sampled_lanes = lanes;
}

void Bus::on_opcode(Time now) {
  if (std::exchange(in_frame_.tentative, false)) {
    check_power_up(frame_.opened_at());
    in_frame_.sclk_rose = in_frame_.clocked = now;
    context().traffic.count_cycles(kOpcodeClocks);
  }
  if (frame_.command() == nullptr) return;
  context().traffic.obeyed();
  if (device_.min_clock_period() == period_) return;
  period_ = device_.min_clock_period();
  if (in_frame_.shortest == Time::never()) return;
  checker_.require(Rule::fC, in_frame_.shortest_from, in_frame_.shortest_from + in_frame_.shortest,
                   period_);
}

void Bus::check_power_up(Time cs_fell) {
  checker_.require(Rule::tVSL, std::exchange(marks_.power_rose, Time::never()), cs_fell);
}

inline void Bus::on_lanes_change(const Instant& instant, std::uint16_t lanes) {
  const Time now = instant.at;
  marks_.last_changed = lanes;
  marks_.last_changed_with_two = (lanes & 0b11) != 0 ? lanes : marks_.last_changed_with_two;
  if ((lanes & marks_.sampled_lanes) != 0) {
    checker_.require(Rule::tHDDAT, marks_.sampled, now);
    marks_.sampled_lanes = 0;
  }
  auto& [one, two, four] = marks_.lanes_changed;
  one = either(lanes & 0b01, now, one);
  two = either(lanes & 0b11, now, two);
  four = now;
  wp_.on_lanes_change(checker_, now, toggled(instant, kWpLane));
}

void Bus::on_deselect(const Instant& instant) {
  const Time now = instant.at;
  capture().close({now + times_.tHO, "tHO"});
  if (!instant.after.high(cs_n)) report_unknown(now, "CS#");
  if (in_frame_.tentative || !instant.after.high(cs_n)) return frame_.drop(now);

  checker_.require(Rule::tCHSH, in_frame_.sclk_rose, now);
  marks_.cs_rose = marks_.cs_rose_unclocked = now;
  const bool hold_low = asserted(instant.before, kHoldLane);
  if (hold_.loses_frame(context(), frame_, now, hold_low)) return frame_.drop(now);
  if (frame_.phase() == Phase::complete && device_.wp_guards_command()) {
    if ((instant.before.bus_unknown & kWpLane) != 0) report_unknown(now, "WP#");
    wp_.check_frame(checker_, frame_.opened_at(), now);
  }
  frame_.close(now, asserted(instant.before, kWpLane));
}

void Bus::report_unknown(Time now, std::string_view pin) {
  if (in_frame_.tentative || frame_.phase() == Phase::ignored) return;
  checker_.report(Rule::unknown_level, now,
                  format("{} is X or floating during a frame; the frame is lost", pin));
  frame_.abandon(now);
}

std::string Bus::explain(RuleId rule) const {
  std::string frame = explain_in_frame(rule);
  const std::string before = frame.empty() ? "" : frame + ", ";
  if (rule.index == RuleId(Rule::tHDDAT).index) {
    return format("{}and then {} changed", before,
                  lanes_named(marks_.last_changed & marks_.sampled_lanes, "SIO"));
  }
  if (rule.index != RuleId(Rule::tSUDAT).index) return frame;
  const std::uint16_t sampled = frame_.sampled_lanes();
  const std::uint16_t changed = sampled == 0b1111 ? marks_.last_changed
                                : sampled == 0b11 ? marks_.last_changed_with_two & sampled
                                                  : sampled;
  return format("{}on {}", before, lanes_named(changed, "SIO"));
}

std::string Bus::explain_in_frame(RuleId rule) const {
  const auto is = [&](Rule other) { return rule.index == RuleId(other).index; };
  const Command* command = frame_.command();
  if (is(Rule::tRST)) return "ending a continuous read";
  if (command == nullptr) return {};
  if (is(Rule::bus_contention)) {
    return frame_.is_open()
               ? "the chip is answering " + describe(*command)
               : "the chip answered " + describe(*command) + " and lets go tDIS after CS# rises";
  }
  if (!frame_.is_open()) return "after " + describe(*command);
  if (is(Rule::fC) && period_ != part_.fC) {
    return format("in {}, whose clock limit is lower while {} is 1", describe(*command),
                  period_ == part_.fC_nor_read ? "SPI_NOR_EN" : "CONT");
  }
  return "in " + describe(*command);
}

}  // namespace veriflash::spinand
