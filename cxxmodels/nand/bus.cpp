#include "nand/bus.hpp"

#include <utility>

#include "core/text.hpp"

namespace veriflash::nand {
namespace {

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

}  // namespace

Bus::Bus(Part part, const Setup& setup)
    : Model(setup, rules(), part.geometry, {ce_n, we_n.mask() | re_n.mask()}),
      part_(std::move(part)),
      ac_(effective_ac(part_, setup.options)),
      checker_(context().checker),
      io_lanes_(part_.geometry.bus_bits == 16 ? kLowLanes | kHighLanes : kLowLanes),
      sampled_late_(pins_sampled_late(ac_)),
      gives_way_(context().shares_wires()),
      device_(context(), part_, ac_),
      driver_{OutputWindow(setup.options.windows)} {
  set_limits(checker_, ac_);
  capture().expect_streams();
}

[[gnu::flatten]] Answer Bus::run(Time now, const Pins* pins) { return run_as(*this, now, pins); }

Outputs Bus::preview(const Instant& instant) const {
  const Time now = instant.at;
  Outputs out;
  if (!instant.after.high(vcc)) return out;
  if (!instant.before.high(vcc)) {
    if (!waits_for_power_up(instant)) return out;
    const Time delay = device_.engine().power_on_delay();
    out.ready = delay != Time();
    out.next = now + (out.ready ? delay : later(part_.busy.power_up.typical, 1_ps));
    return out;
  }
  if (moves_driver(instant)) {
    Driver driver = driver_;
    drive(instant, driver);
    out = driver.window.at(now);
  } else {
    out = driver_.window.at(now);
  }
  const Engine& engine = device_.engine();
  out.ready = engine.ready();
  out.next = earlier(out.next, engine.next_event());

  const bool may_start =
      instant.rose(we_n) && (instant.before.low(ce_n) || instant.after.low(ce_n)) &&
      (!device_.loading() || instant.before.high(cle) || instant.after.high(cle));
  if (may_start || instant.changed(wp_n)) out.next = earlier(out.next, now + engine.busy_delay());
  // A command, or the reset that WP# going low may start, changes what is being read.
  if (out.driven != 0 && (instant.changed(wp_n) || instant.rose(we_n))) out.next = now + 1_ps;
  return out;
}

void Bus::commit(const Instant& instant) {
  if (!instant.before.high(vcc) || !instant.after.high(vcc)) [[unlikely]] {
    return switch_power(instant);
  }
  const Time now = instant.at;

  // The output comes first, so that it is what `preview` has shown. But a read that starts as WE#
  // rises breaks tWHR, and otherwise answers that cycle.
  const bool read_starts = starts_read(instant);
  const bool read_ends = instant.rose(re_n) && instant.before.low(ce_n) && driver_.launched;
  const bool answers_at_once = read_starts && instant.rose(we_n);
  if (!answers_at_once) {
    follow_words(instant);
    if (moves_driver(instant)) drive(instant, driver_);
    if (read_starts) device_.read(now);
  }

  if (instant.changed(wp_n)) {
    if (instant.before.known(wp_n)) marks_.wp_changed = now;
    device_.write_protect(level_of(instant.after, wp_n), now);
  }
  if (sampled_late_ != 0) note_changes(instant, sampled_late_);
  if (instant.rose(we_n)) on_we_rise(instant);
  note_changes(instant, ~sampled_late_);
  if (answers_at_once) [[unlikely]] {
    follow_words(instant);
    drive(instant, driver_);
    device_.read(now);
  }

  if (read_ends) on_read_end(now);
  if (instant.changed(re_n)) marks_.re_fell = instant.fell(re_n) ? now : Time::never();
  if (instant.changed(we_n)) marks_.we_fell = instant.fell(we_n) ? now : Time::never();
  if (read_starts) on_read(instant);
  if (instant.fell(we_n)) on_we_fall(instant);
  const std::uint64_t unknown = instant.before.unknown | instant.after.unknown;
  if ((unknown & (ce_n.mask() | we_n.mask() | re_n.mask())) != 0) [[unlikely]] {
    check_unknown_strobes(instant);
  }
}

/// Nobody can say whether a cycle happens. The model takes it that none does.
void Bus::check_unknown_strobes(const Instant& instant) {
  const auto report = [&](const char* message) {
    checker_.report(Rule::unknown_level, instant.at, message);
  };
  const auto lost = [&](Pin pin) { return instant.before.known(pin) && !instant.after.known(pin); };
  if (instant.before.low(ce_n) && instant.after.low(ce_n)) {
    if (lost(we_n)) report("WE# goes X or floating while CE# is low");
    if (lost(re_n)) report("RE# goes X or floating while CE# is low");
  } else if (!instant.before.known(ce_n) && !instant.after.known(ce_n)) {
    if (instant.fell(we_n)) report("WE# falls while CE# is X or floating");
    if (instant.fell(re_n)) report("RE# falls while CE# is X or floating");
  }
}

// Power

/// A recording that begins or resumes with the power on has missed all that came before.
bool Bus::witnesses_power_up(const Instant& instant) const {
  return !context().recorded || instant.before.known(vcc);
}

bool Bus::waits_for_power_up(const Instant& instant) const {
  return witnesses_power_up(instant) && (ever_powered_ || !context().options.power_up_done);
}

void Bus::switch_power(const Instant& instant) {
  const bool on = instant.after.high(vcc);
  if (on == powered_) return;
  if (on) {
    const bool wait = waits_for_power_up(instant);
    device_.power_on(instant.at, instant.after.high(pt), wait, witnesses_power_up(instant));
    device_.write_protect(level_of(instant.after, wp_n), instant.at);
    if (wait) context().traffic.power_up(instant.at + part_.busy.power_up.maximum);
    ever_powered_ = true;
  } else {
    device_.power_off(instant.at);
    capture().close({instant.at, "VCC"});
    capture().end_burst(instant.at);
  }
  powered_ = on;
  marks_ = {};
  driver_ = {OutputWindow(context().options.windows)};
  status_is_fresh_ = false;
}

// Reading

/// The output comes on with the later of CE# and RE#.
inline bool Bus::enables_output(const Instant& instant) const {
  if (!instant.after.low(ce_n) || !instant.after.low(re_n)) return false;
  return instant.fell(re_n) || (instant.fell(ce_n) && marks_.re_fell != Time::never());
}

/// CE# going high and low again inside one RE# pulse brings back the same word.
inline bool Bus::starts_read(const Instant& instant) const {
  return enables_output(instant) && !driver_.launched;
}

inline bool Bus::moves_driver(const Instant& instant) const {
  return driver_.live || instant.changed(ce_n) || instant.changed(re_n) ||
         (instant.fell(we_n) && gives_way_);
}

/// When the word that `instant` launches is valid.
inline Bound Bus::access(const Instant& instant) const {
  const Time by_re = (instant.fell(re_n) ? instant.at : marks_.re_fell) + ac_.tREA;
  const Time ce_fell = instant.fell(ce_n) ? instant.at : marks_.ce_fell;
  if (ce_fell != Time::never() && ce_fell + ac_.tCEA > by_re) return {ce_fell + ac_.tCEA, "tCEA"};
  return {by_re, "tREA"};
}

/// Tells read capture what `drive` is about to do.
inline void Bus::follow_words(const Instant& instant) {
  const Time now = instant.at;
  if (instant.changed(re_n) && driver_.launched) {
    if (instant.rose(re_n) && instant.before.low(ce_n)) capture().strobe(now);
    capture().close({now + ac_.tOH, "tOH"});
  }
  if (instant.changed(ce_n) && instant.before.low(ce_n)) {
    capture().close({now + ac_.tCOH, "tCOH"});
    capture().deselect();
    marks_.deselected = now;
  }
  if (instant.fell(we_n)) capture().end_burst(now);
  if (enables_output(instant)) {
    capture().launch(now, access(instant),
                     instant.fell(ce_n) ? Bound{now, "CE# low"} : Bound{now + ac_.tRLOH, "tRLOH"});
  }
}

std::optional<TurnOff> Bus::turn_off() const {
  const Time float_at = driver_.window.float_at();
  if (float_at == Time::never()) return std::nullopt;
  if (float_at == marks_.deselected + ac_.tCHZ)
    return TurnOff{float_at, ac_.tCHZ, "tCHZ", "CE# rose"};
  return TurnOff{float_at, ac_.tRHZ, "tRHZ", "RE# rose"};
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
  if (instant.fell(we_n) && gives_way_ && !(driver.launched && instant.after.low(ce_n))) {
    driver.window.give_way(now, context().nets);
  }
  if (!enables_output(instant)) return;

  if (!driver.launched || device_.shows_status()) driver.word = or_last(device_.peek(wp));
  driver.window.launch(now, io_lanes_, driver.word.value,
                       instant.fell(ce_n) ? now : now + ac_.tRLOH, access(instant).at,
                       driver.word.undefined);
  driver.launched = true;
  driver.live = device_.shows_status();
}

void Bus::on_read(const Instant& instant) {
  const Time now = instant.at;
  const Pins& pins = instant.after;
  status_is_fresh_ = device_.shows_status();
  context().traffic.count_cycles();
  if (driver_.word.defined()) context().traffic.obeyed();
  checker_.require(Rule::tRC, std::exchange(marks_.read_began, marks_.re_fell), now);
  checker_.require(Rule::tREH, take(marks_.read_ended), now);
  if (marks_.write_unanswered != Time::never()) [[unlikely]] {
    checker_.require(device_.rule_before_read(), take(marks_.write_unanswered), now);
  }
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

// The back door

void Bus::peek(std::uint64_t address, std::span<std::uint8_t> bytes) const {
  device_.cells().array().peek(address, bytes);
}

void Bus::poke(std::uint64_t address, std::span<const std::uint8_t> bytes) {
  device_.cells().poke(address, bytes);
}

bool Bus::is_bad_block(std::uint32_t block) const { return device_.cells().array().is_bad(block); }

}  // namespace veriflash::nand
