#include "nand/write_port.hpp"

#include <algorithm>

#include "core/text.hpp"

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

std::uint64_t pins_without_setup(const AcTable& ac) {
  const auto late = [](Pin pin, Time setup, Time hold) {
    return setup == Time() && hold > Time() ? pin.mask() : 0;
  };
  return late(cle, ac.tCLS, ac.tCLH) | late(ale, ac.tALS, ac.tALH) | late(ce_n, ac.tCS, ac.tCH) |
         late(kBusPin, ac.tDS, ac.tDH);
}

}  // namespace

WritePort::WritePort(Context& context, const AcTable& ac, std::uint16_t lanes, Decoder& decoder,
                     ReadPort& read_port)
    : context_(context),
      ac_(ac),
      decoder_(decoder),
      read_port_(read_port),
      io_lanes_(lanes),
      zero_setup_pins_(pins_without_setup(ac)) {}

void WritePort::on_cle_change(Time now) {
  checker_.require(Rule::tCLH, take(marks_.cle_held), now);
  marks_.cle_changed = now;
}

void WritePort::on_ale_change(Time now) {
  checker_.require(Rule::tALH, take(marks_.ale_held), now);
  marks_.ale_changed = now;
}

void WritePort::on_ce_change(const Instant& instant) {
  checker_.require(Rule::tCH, take(marks_.ce_held), instant.at);
  marks_.ce_fell = instant.fell(ce_n) ? instant.at : Time::never();
}

void WritePort::on_io_change(std::uint16_t lanes, Time now) {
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
}

void WritePort::on_we_fall(const Instant& instant, const OutputStage& output) {
  write_start_checked_ = instant.after.low(ce_n);
  if (!write_start_checked_) return;
  check_write_start(instant.at);
  if (output.launched() && output.re_fell() != instant.at) [[unlikely]] {
    checker_.report(Rule::we_with_re, instant.at, "WE# falls while RE# is low");
  }
}

void WritePort::check_write_start(Time fell) {
  checker_.require(Rule::tWC, take(marks_.write_began), fell);
  checker_.require(Rule::tWH, take(marks_.write_ended), fell);
  checker_.require(Rule::tRHW, read_port_.take_read_end(), fell);
}

bool WritePort::on_we_rise(const Instant& instant) {
  const Time now = instant.at;
  const Time fell = marks_.we_fell;
  if (fell == Time::never()) return false;
  const Pins pins = pins_at_edge(instant, zero_setup_pins_);
  if (!pins.low(ce_n)) {
    // Selected at this very instant, which is too late to latch anything.
    if (instant.fell(ce_n)) checker_.require(Rule::tCS, now, now);
    return false;
  }
  // WE# may fall before CE# does; only now is it plain that the cycle is this chip's.
  if (!write_start_checked_) check_write_start(fell);
  checker_.require(Rule::tWP, fell, now);
  checker_.require(Rule::tCS, take(marks_.ce_fell), now);
  checker_.require(Rule::tCLS, marks_.cle_changed, now);
  checker_.require(Rule::tALS, marks_.ale_changed, now);
  latch(pins, fell, now);
  context_.traffic.count_cycles();

  marks_.write_began = fell;
  marks_.write_ended = now;
  marks_.cle_held = marks_.ale_held = marks_.ce_held = marks_.lanes_held = now;
  read_port_.on_write(now);
  return true;
}

WritePort::Cycle WritePort::classify(const Pins& pins, Time now) {
  if (!pins.known(cle) || !pins.known(ale)) [[unlikely]] {
    checker_.report(Rule::unknown_level, now,
                    format("WE# rises while {} is X or floating", pins.known(cle) ? "ALE" : "CLE"));
    return Cycle::invalid;
  }
  if (pins.high(cle) && pins.high(ale)) [[unlikely]] {
    checker_.report(Rule::cle_with_ale, now, "WE# rises while CLE and ALE are both high");
    return Cycle::invalid;
  }
  if (pins.high(cle)) return Cycle::command;
  return pins.high(ale) ? Cycle::address : Cycle::data;
}

void WritePort::latch(const Pins& pins, Time fell, Time now) {
  Cycle cycle = classify(pins, now);
  held_lanes_ = cycle == Cycle::data && decoder_.loading() ? io_lanes_ : kLowLanes;
  checker_.require(Rule::tDS,
                   held_lanes_ == kLowLanes
                       ? marks_.low_lanes_changed
                       : latest(marks_.low_lanes_changed, marks_.high_lanes_changed),
                   now);
  const std::uint16_t unknown = context_.unknown_lanes(pins);
  if ((unknown & held_lanes_) != 0 && cycle != Cycle::invalid) [[unlikely]] {
    checker_.report(
        Rule::unknown_level, now,
        format("WE# rises while I/O is X or floating, on lanes {}", hex(unknown & held_lanes_)));
    if (cycle != Cycle::data) cycle = Cycle::invalid;
  }
  const std::uint16_t value = pins.bus & held_lanes_;
  const auto opcode = static_cast<Opcode>(value & kLowLanes);
  switch (cycle) {
    case Cycle::data:
      decoder_.data(value, now);
      break;
    case Cycle::command:
      if (opcode == Opcode::program || opcode == Opcode::erase)
        check_write_protect_setup(fell, now);
      decoder_.command(opcode, now);
      break;
    case Cycle::address:
      if (((pins.bus | unknown) & io_lanes_ & kHighLanes) != 0) {
        checker_.report(Rule::address_bits, now, "I/O15-8 are not low in an address cycle");
      }
      decoder_.address(static_cast<std::uint8_t>(value), now);
      break;
    case Cycle::invalid:
      decoder_.drop_sequence();
  }
  last_cycle_ = cycle;
  last_latched_ = value;
}

// The datasheets count tWW to the rise of WE#, and ONFI to its fall.
void WritePort::check_write_protect_setup(Time fell, Time now) {
  if (context_.options.timing == TimingMode::onfi) {
    checker_.require(Rule::tWW, take(marks_.wp_changed), now, ac_.tWW + (now - fell));
  } else {
    checker_.require(Rule::tWW, take(marks_.wp_changed), now);
  }
}

std::string WritePort::last_latched() const {
  if (last_cycle_ == Cycle::invalid) return {};
  if (last_cycle_ == Cycle::command)
    return "latching " + describe(static_cast<Opcode>(last_latched_));
  return format("latching {} {}", last_cycle_ == Cycle::address ? "address" : "data",
                hex(last_latched_));
}

std::string WritePort::explain(Rule rule) const {
  switch (rule) {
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
      return context_.options.timing == TimingMode::onfi ? "and ONFI counts to the fall of WE#"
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
