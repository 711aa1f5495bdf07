#include "nand/bus.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"

namespace veriflash::nand {
namespace {

constexpr std::uint16_t kLowLanes = 0x00FF, kHighLanes = 0xFF00;

Time take(Time& mark) { return std::exchange(mark, Time::never()); }

/// The later of two marks, of which either may be unset.
Time latest(Time a, Time b) {
  return a == Time::never() || b == Time::never() ? std::min(a, b) : std::max(a, b);
}

Level level_of(const Pins& pins, Pin pin) {
  if (!pins.known(pin)) return Level::unknown;
  return pins.high(pin) ? Level::high : Level::low;
}

std::uint64_t pins_sampled_late(const AcTable& ac) {
  const auto late = [](Pin pin, Time setup, Time hold) {
    return setup == Time() && hold > Time() ? pin.mask() : 0;
  };
  return late(cle, ac.tCLS, ac.tCLH) | late(ale, ac.tALS, ac.tALH) | late(ce_n, ac.tCS, ac.tCH) |
         late(kBusPin, ac.tDS, ac.tDH);
}

/// The pins as a WE# edge sees them: as they were before it, but for those in `late`.
Pins sample(const Instant& instant, std::uint64_t late) {
  Pins pins = (late & kBusPin.mask()) != 0 ? instant.after : instant.before;
  pins.level = (instant.before.level & ~late) | (instant.after.level & late);
  pins.unknown = (instant.before.unknown & ~late) | (instant.after.unknown & late);
  return pins;
}

}  // namespace

Bus::Bus(Part part, const Setup& setup)
    : Model(setup, rules(), part.geometry),
      part_(std::move(part)),
      ac_(effective_ac(part_, setup.options)),
      checker_(context().checker),
      io_lanes_(part_.geometry.bus_bits == 16 ? kLowLanes | kHighLanes : kLowLanes),
      sampled_late_(pins_sampled_late(ac_)),
      device_(context(), part_, ac_) {
  set_limits(checker_, ac_);
}

Outputs Bus::preview(const Instant& instant) const {
  const Time now = instant.at;
  Outputs out;
  if (!instant.after.high(vcc)) return out;
  if (!powered_) {
    out.ready = !waits_for_power_up(instant);
    if (!out.ready) out.next = now + std::max(part_.busy.power_up.typical, 1_ps);
    return out;
  }
  if (driver_.live || instant.changed(ce_n) || instant.changed(re_n)) {
    Driver driver = driver_;
    drive(instant, driver);
    out = driver.window.at(now);
  } else {
    out = driver_.window.at(now);
  }
  const Engine& engine = device_.engine();
  out.ready = engine.ready();
  out.next = std::min(out.next, engine.next_event());

  const bool may_start =
      instant.rose(we_n) && (instant.before.low(ce_n) || instant.after.low(ce_n)) &&
      (!device_.loading() || instant.before.high(cle) || instant.after.high(cle));
  if (may_start || instant.changed(wp_n)) out.next = std::min(out.next, now + engine.busy_delay());
  // WP# going low may start a reset, which changes a status that is being read.
  if (driver_.live && instant.changed(wp_n)) out.next = now + 1_ps;
  return out;
}

void Bus::commit(const Instant& instant) {
  if (!switch_power(instant)) return;
  const Time now = instant.at;

  // The output comes first, so that it is what `preview` has shown.
  const bool read_starts = starts_read(instant);
  const bool read_ends = instant.rose(re_n) && instant.before.low(ce_n) && driver_.launched;
  drive(instant, driver_);
  if (read_starts) device_.read(now);

  if (instant.changed(wp_n)) {
    if (instant.before.known(wp_n)) marks_.wp_changed = now;
    device_.write_protect(level_of(instant.after, wp_n), now);
  }
  if (sampled_late_ != 0) note_changes(instant, sampled_late_);
  if (instant.rose(we_n)) on_we_rise(instant);
  note_changes(instant, ~sampled_late_);

  if (read_ends) on_read_end(now);
  if (instant.changed(re_n)) marks_.re_fell = instant.fell(re_n) ? now : Time::never();
  if (instant.changed(we_n)) marks_.we_fell = instant.fell(we_n) ? now : Time::never();
  if (read_starts) on_read(instant);
  if (instant.fell(we_n)) on_we_fall(instant);
}

// Power

bool Bus::waits_for_power_up(const Instant& instant) const {
  const bool unwitnessed = context().recorded && !instant.before.known(vcc);
  return ever_powered_ || !(context().options.power_up_done || unwitnessed);
}

/// Whether the chip had power before this instant and keeps it.
bool Bus::switch_power(const Instant& instant) {
  const bool on = instant.after.high(vcc);
  if (on == powered_) return on;
  if (on) {
    const bool wait = waits_for_power_up(instant);
    device_.power_on(instant.at, instant.after.high(pt), wait, wait || !context().recorded);
    device_.write_protect(level_of(instant.after, wp_n), instant.at);
    ever_powered_ = true;
  } else {
    device_.power_off(instant.at);
  }
  powered_ = on;
  marks_ = {};
  driver_ = {};
  status_is_fresh_ = false;
  return false;
}

// Reading

/// The output comes on with the later of CE# and RE#.
bool Bus::enables_output(const Instant& instant) const {
  if (!instant.after.low(ce_n) || !instant.after.low(re_n)) return false;
  return instant.fell(re_n) || (instant.fell(ce_n) && marks_.re_fell != Time::never());
}

/// CE# going high and low again inside one RE# pulse brings back the same word.
bool Bus::starts_read(const Instant& instant) const {
  return enables_output(instant) && !driver_.launched;
}

void Bus::drive(const Instant& instant, Driver& driver) const {
  const Time now = instant.at;
  const Level wp = level_of(instant.after, wp_n);
  const auto or_last = [&driver](Word word) {
    return word.defined() ? word : Word{driver.word.value};
  };
  if (driver.live) {
    driver.word = or_last(device_.peek(wp));
    driver.window.update(driver.word.value, driver.word.undefined);
  }
  if (instant.changed(re_n) && driver.launched) {
    driver.window.close(now + ac_.tOH, now + ac_.tRHZ);
    driver.launched = driver.live = false;
  }
  if (instant.changed(ce_n) && instant.before.low(ce_n)) {
    driver.window.close(now + ac_.tCOH, now + ac_.tCHZ);
    driver.live = false;
  }
  if (!enables_output(instant)) return;

  if (!driver.launched || device_.shows_status()) driver.word = or_last(device_.peek(wp));
  const Time re_fell = instant.fell(re_n) ? now : marks_.re_fell;
  const Time ce_fell = instant.fell(ce_n) ? now : marks_.ce_fell;
  Time valid_from = re_fell + ac_.tREA;
  if (ce_fell != Time::never()) valid_from = std::max(valid_from, ce_fell + ac_.tCEA);
  driver.window.launch(now, io_lanes_, driver.word.value,
                       instant.fell(ce_n) ? now : now + ac_.tRLOH, valid_from,
                       driver.word.undefined);
  driver.launched = true;
  driver.live = device_.shows_status();
}

void Bus::on_read(const Instant& instant) {
  const Time now = instant.at;
  const Pins& pins = instant.after;
  status_is_fresh_ = device_.shows_status();
  checker_.require(Rule::tRC, std::exchange(marks_.read_began, marks_.re_fell), now);
  checker_.require(Rule::tREH, take(marks_.read_ended), now);
  checker_.require(Rule::tWHR, take(marks_.write_unanswered), now);
  checker_.require(Rule::tCLR, take(marks_.cle_fell), now);
  checker_.require(Rule::tAR, take(marks_.ale_fell), now);
  if (pins.high(cle)) marks_.read_under_cle = now;
  if (pins.high(ale)) marks_.read_under_ale = now;
  if (context().host_enable_visible) {
    if (pins.bus_driven == 0) checker_.require(Rule::tIR, take(marks_.released), now);
    if (pins.bus_driven != 0 && marks_.read_against_host == Time::never()) {
      marks_.read_against_host = now;
    }
  }

  if (marks_.we_fell != Time::never()) [[unlikely]] {
    checker_.report(Rule::we_with_re, now, "RE# falls while WE# is low");
  }
  if (!pins.known(cle) || !pins.known(ale)) [[unlikely]] {
    checker_.report(Rule::unknown_level, now,
                    format("RE# falls while {} is X or floating", pins.known(cle) ? "ALE" : "CLE"));
  }
}

void Bus::on_read_end(Time now) {
  checker_.require(Rule::tRP, marks_.read_began, now);
  marks_.read_ended = now;
  const bool under_cle = take(marks_.read_under_cle) != Time::never();
  const bool under_ale = take(marks_.read_under_ale) != Time::never();
  if (under_cle || under_ale) [[unlikely]] {
    checker_.report(Rule::latch_in_read, now,
                    format("{} is high throughout a read cycle", under_cle ? "CLE" : "ALE"));
  }
}

void Bus::follow_output(Time now, std::uint16_t bus) {
  if (status_is_fresh_) device_.follow_status(bus & kLowLanes, marks_.read_began, now);
}

// Writing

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
  const std::uint16_t lanes = instant.changed_lanes() & io_lanes_;
  if ((pins & kBusPin.mask()) == 0 || lanes == 0) return;
  if ((lanes & held_lanes_) != 0) checker_.require(Rule::tDH, take(marks_.lanes_held), now);
  if ((lanes & kLowLanes) != 0) marks_.low_lanes_changed = now;
  if ((lanes & kHighLanes) != 0) marks_.high_lanes_changed = now;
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
  const Pins pins = sample(instant, sampled_late_);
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
  const std::uint16_t unknown = ~pins.bus_driven | pins.bus_unknown;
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

std::string Bus::explain(RuleId id) const {
  switch (static_cast<Rule>(id.index)) {
    case Rule::tCLH:
    case Rule::tALH:
    case Rule::tCH:
    case Rule::tDH:
    case Rule::tWH:
    case Rule::tADL:
    case Rule::tWHR:
    case Rule::tCCS:
    case Rule::tWB:
      if (last_cycle_ == Cycle::garbled) return {};
      if (last_cycle_ == Cycle::command) {
        return "latching " + describe(static_cast<Opcode>(last_latched_));
      }
      return format("latching {} {}", last_cycle_ == Cycle::address ? "address" : "data",
                    hex(last_latched_));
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

// The back door

void Bus::peek(std::uint64_t address, std::span<std::uint8_t> bytes) const {
  device_.cells().array().peek(address, bytes);
}

void Bus::poke(std::uint64_t address, std::span<const std::uint8_t> bytes) {
  device_.cells().poke(address, bytes);
}

bool Bus::is_bad_block(std::uint32_t block) const { return device_.cells().array().is_bad(block); }

}  // namespace veriflash::nand
