// Write cycles: setup and hold times, and what a WE# edge latches.
#include <algorithm>

#include "core/text.hpp"
#include "nand/bus.hpp"

namespace veriflash::nand {
namespace {

/// The later of two marks, of which either may be unset.
Time latest(Time a, Time b) {
  return a == Time::never() || b == Time::never() ? std::min(a, b) : std::max(a, b);
}

/// The pins as a WE# edge sees them: as they were before it, but for those in `late`.
Pins pins_at_edge(const Instant& instant, std::uint64_t late) {
  Pins pins = (late & kBusPin.mask()) != 0 ? instant.after : instant.before;
  pins.level = (instant.before.level & ~late) | (instant.after.level & late);
  pins.unknown = (instant.before.unknown & ~late) | (instant.after.unknown & late);
  return pins;
}

}  // namespace

/// Ends the hold times of those `pins` that change, and starts their setup times.
void Bus::note_changes(const Instant& instant, std::uint64_t pins) {
  const Time now = instant.at;
  const auto changed = [&](Pin pin) { return (pins & pin.mask()) != 0 && instant.changed(pin); };
  // Gives the mark for the next read, unless a read has come already.
  const auto cleared_for_read = [&](Rule rule, Time& early_read) {
    if (early_read == Time::never()) return now;
    checker_.require_order(rule, now, take(early_read));
    return Time::never();
  };
  if (changed(cle)) {
    checker_.require(Rule::tCLH, take(marks_.cle_held), now);
    marks_.cle_changed = now;
    marks_.cle_fell =
        instant.fell(cle) ? cleared_for_read(Rule::tCLR, marks_.read_under_cle) : Time::never();
  }
  if (changed(ale)) {
    checker_.require(Rule::tALH, take(marks_.ale_held), now);
    marks_.ale_changed = now;
    marks_.ale_fell =
        instant.fell(ale) ? cleared_for_read(Rule::tAR, marks_.read_under_ale) : Time::never();
  }
  if (changed(ce_n)) {
    checker_.require(Rule::tCH, take(marks_.ce_held), now);
    marks_.ce_fell = marks_.ce_fell_unwritten = instant.fell(ce_n) ? now : Time::never();
    marks_.read_under_cle = marks_.read_under_ale = Time::never();
  }
  const std::uint16_t lanes = instant.changed_lanes & io_lanes_;
  if ((pins & kBusPin.mask()) == 0 || lanes == 0) return;
  if ((lanes & held_lanes_) != 0) {
    lanes_not_held_ = lanes & held_lanes_;
    checker_.require(Rule::tDH, take(marks_.lanes_held), now);
  }
  if ((lanes & kLowLanes) != 0) {
    marks_.low_lanes_changed = now;
    marks_.low_lanes = lanes & kLowLanes;
  }
  if ((lanes & kHighLanes) != 0) {
    marks_.high_lanes_changed = now;
    marks_.high_lanes = lanes & kHighLanes;
  }
  if (instant.after.bus_driven == 0)
    marks_.released = cleared_for_read(Rule::tIR, marks_.read_against_host);
}

void Bus::on_we_fall(const Instant& instant) {
  write_start_checked_ = instant.after.low(ce_n);
  if (!write_start_checked_) return;
  check_write_start(instant.at);
  if (driver_.launched && marks_.re_fell != instant.at) [[unlikely]] {
    checker_.report(Rule::we_with_re, instant.at, "WE# falls while RE# is low");
  }
}

void Bus::check_write_start(Time fell) {
  checker_.require(Rule::tWC, take(marks_.write_began), fell);
  checker_.require(Rule::tWH, take(marks_.write_ended), fell);
  checker_.require(Rule::tRHW, take(marks_.read_ended), fell);
}

void Bus::on_we_rise(const Instant& instant) {
  const Time now = instant.at;
  const Time fell = marks_.we_fell;
  if (fell == Time::never()) return;
  const Pins pins = pins_at_edge(instant, sampled_late_);
  if (!pins.low(ce_n)) {
    // Selected at this very instant, which is too late to latch anything.
    if (instant.fell(ce_n)) checker_.require(Rule::tCS, now, now);
    return;
  }
  // WE# may fall before CE# does; only now is it plain that the cycle is this chip's.
  if (!write_start_checked_) check_write_start(fell);
  checker_.require(Rule::tWP, fell, now);
  checker_.require(Rule::tCS, take(marks_.ce_fell_unwritten), now);
  checker_.require(Rule::tCLS, marks_.cle_changed, now);
  checker_.require(Rule::tALS, marks_.ale_changed, now);
  latch(pins, fell, now);
  context().traffic.count_cycles();

  marks_.write_began = fell;
  marks_.write_ended = marks_.write_unanswered = now;
  marks_.cle_held = marks_.ale_held = marks_.ce_held = marks_.lanes_held = now;
  driver_.live = status_is_fresh_ = false;
}

Bus::Cycle Bus::classify(const Pins& pins, Time now) {
  if (!pins.known(cle) || !pins.known(ale)) [[unlikely]] {
    checker_.report(Rule::unknown_level, now,
                    format("WE# rises while {} is X or floating", pins.known(cle) ? "ALE" : "CLE"));
    return Cycle::garbled;
  }
  if (pins.high(cle) && pins.high(ale)) [[unlikely]] {
    checker_.report(Rule::cle_with_ale, now, "WE# rises while CLE and ALE are both high");
    return Cycle::garbled;
  }
  if (pins.high(cle)) return Cycle::command;
  return pins.high(ale) ? Cycle::address : Cycle::data;
}

void Bus::latch(const Pins& pins, Time fell, Time now) {
  Cycle cycle = classify(pins, now);
  held_lanes_ = cycle == Cycle::data && device_.loading() ? io_lanes_ : kLowLanes;
  checker_.require(Rule::tDS,
                   held_lanes_ == kLowLanes
                       ? marks_.low_lanes_changed
                       : latest(marks_.low_lanes_changed, marks_.high_lanes_changed),
                   now);
  const std::uint16_t unknown = context().unknown_lanes(pins);
  if ((unknown & held_lanes_) != 0 && cycle != Cycle::garbled) [[unlikely]] {
    checker_.report(
        Rule::unknown_level, now,
        format("WE# rises while I/O is X or floating, on lanes {}", hex(unknown & held_lanes_)));
    if (cycle != Cycle::data) cycle = Cycle::garbled;
  }
  const std::uint16_t value = pins.bus & held_lanes_;
  const auto opcode = static_cast<Opcode>(value & kLowLanes);
  switch (cycle) {
    case Cycle::data:
      device_.data(value, now);
      break;
    case Cycle::command:
      if (opcode == Opcode::program || opcode == Opcode::erase)
        check_write_protect_setup(fell, now);
      device_.command(opcode, now);
      break;
    case Cycle::address:
      if (((pins.bus | unknown) & io_lanes_ & kHighLanes) != 0) {
        checker_.report(Rule::address_bits, now, "I/O15-8 are not low in an address cycle");
      }
      device_.address(static_cast<std::uint8_t>(value), now);
      break;
    case Cycle::garbled:
      device_.garbled();
  }
  last_cycle_ = cycle;
  last_latched_ = value;
}

// The datasheets count tWW to the rise of WE#, and ONFI to its fall.
void Bus::check_write_protect_setup(Time fell, Time now) {
  if (context().options.timing == TimingMode::onfi) {
    checker_.require(Rule::tWW, take(marks_.wp_changed), now, ac_.tWW + (now - fell));
  } else {
    checker_.require(Rule::tWW, take(marks_.wp_changed), now);
  }
}

std::string Bus::last_latched() const {
  if (last_cycle_ == Cycle::garbled) return {};
  if (last_cycle_ == Cycle::command)
    return "latching " + describe(static_cast<Opcode>(last_latched_));
  return format("latching {} {}", last_cycle_ == Cycle::address ? "address" : "data",
                hex(last_latched_));
}

std::string Bus::explain(RuleId id) const {
  switch (static_cast<Rule>(id.index)) {
    case Rule::tCLH:
    case Rule::tALH:
    case Rule::tCH:
    case Rule::tWH:
    case Rule::tADL:
    case Rule::tWHR:
    case Rule::tCCS:
    case Rule::tWB:
      return last_latched();
    case Rule::tDS: {
      const Time high = held_lanes_ == kLowLanes ? Time::never() : marks_.high_lanes_changed;
      const Time last = latest(marks_.low_lanes_changed, high);
      return "on " + lanes_named((marks_.low_lanes_changed == last ? marks_.low_lanes : 0) |
                                     (high == last ? marks_.high_lanes : 0),
                                 "I/O");
    }
    case Rule::tDH: {
      const std::string latched = last_latched();
      return format("{}{}and then {} changed", latched, latched.empty() ? "" : ", ",
                    lanes_named(lanes_not_held_, "I/O"));
    }
    case Rule::tWW:
      return context().options.timing == TimingMode::onfi ? "and ONFI counts to the fall of WE#"
                                                          : "";
    case Rule::bus_contention:
      return format(
          "the chip drives I/O from the fall of RE# until {} after RE# rises (tRHZ) or {} "
          "after CE# rises (tCHZ)",
          in_best_unit(ac_.tRHZ), in_best_unit(ac_.tCHZ));
    default:
      return {};
  }
}

}  // namespace veriflash::nand
