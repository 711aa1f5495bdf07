#include "nand/bus.hpp"

namespace veriflash::nand {

Bus::Bus(Part part, const Setup& setup)
    : Model(setup, rules(), part.geometry, {ce_n, we_n.mask() | re_n.mask()}),
      part_(std::move(part)),
      ac_(effective_ac(part_, setup.options)),
      io_lanes_(part_.geometry.bus_bits == 16 ? kLowLanes | kHighLanes : kLowLanes),
      device_(context(), part_, ac_),
      output_(context(), ac_, device_.read_path(), io_lanes_),
      read_port_(context(), device_.read_path()),
      write_port_(context(), ac_, io_lanes_, device_.decoder(), read_port_) {
  set_limits(context().checker, ac_);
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
  if (output_.affected_by(instant)) {
    OutputStage output = output_;
    output.drive(instant);
    out = output.at(now);
  } else {
    out = output_.at(now);
  }
  const Engine& engine = device_.engine();
  out.ready = engine.ready();
  out.next = earlier(out.next, engine.next_event());

  const bool may_start =
      instant.rose(we_n) && (instant.before.low(ce_n) || instant.after.low(ce_n)) &&
      (!device_.decoder().loading() || instant.before.high(cle) || instant.after.high(cle));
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
  const bool read_starts = output_.starts_read(instant);
  const bool read_ends = instant.rose(re_n) && instant.before.low(ce_n) && output_.launched();
  const bool answers_at_once = read_starts && instant.rose(we_n);
  if (!answers_at_once) drive_output(instant, read_starts);

  if (instant.changed(wp_n)) {
    if (instant.before.known(wp_n)) write_port_.on_wp_change(now);
    device_.decoder().write_protect(level_of(instant.after, wp_n), now);
  }
  const std::uint64_t zero_setup = write_port_.zero_setup_pins();
  if (zero_setup != 0) note_changes(instant, zero_setup);
  if (instant.rose(we_n) && write_port_.on_we_rise(instant)) output_.freeze();
  note_changes(instant, ~zero_setup);
  if (answers_at_once) [[unlikely]] {
    drive_output(instant, true);
  }

  if (read_ends) read_port_.on_read_end(now);
  if (instant.changed(we_n)) write_port_.on_we_change(instant);
  if (read_starts) read_port_.on_read(instant, output_, write_port_.we_low());
  if (instant.fell(we_n)) write_port_.on_we_fall(instant, output_);
  const std::uint64_t unknown = instant.before.unknown | instant.after.unknown;
  if ((unknown & (ce_n.mask() | we_n.mask() | re_n.mask())) != 0) [[unlikely]] {
    check_unknown_strobes(instant);
  }
}

void Bus::drive_output(const Instant& instant, bool read_starts) {
  output_.announce(instant, capture());
  if (output_.affected_by(instant)) output_.drive(instant);
  if (read_starts) device_.decoder().read(instant.at);
}

/// Tells both ports of the changes among `pins`.
void Bus::note_changes(const Instant& instant, std::uint64_t pins) {
  const auto changed = [&](Pin pin) { return (pins & pin.mask()) != 0 && instant.changed(pin); };
  if (changed(cle)) {
    write_port_.on_cle_change(instant.at);
    read_port_.on_cle_change(instant);
  }
  if (changed(ale)) {
    write_port_.on_ale_change(instant.at);
    read_port_.on_ale_change(instant);
  }
  if (changed(ce_n)) {
    write_port_.on_ce_change(instant);
    read_port_.on_ce_change();
  }
  const std::uint16_t lanes = instant.changed_lanes & io_lanes_;
  if ((pins & kBusPin.mask()) == 0 || lanes == 0) return;
  write_port_.on_io_change(lanes, instant.at);
  if (instant.after.bus_driven == 0) read_port_.on_io_release(instant.at);
}

/// Nobody can say whether a cycle happens. The model takes it that none does.
void Bus::check_unknown_strobes(const Instant& instant) {
  const auto report = [&](const char* message) {
    context().checker.report(Rule::unknown_level, instant.at, message);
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

void Bus::follow_output(Time now, std::uint16_t bus) {
  const Time asked = read_port_.status_read_began();
  if (asked != Time::never()) device_.read_path().follow_status(bus & kLowLanes, asked, now);
}

// Power

/// A recording that begins or resumes with the power on has missed all that came before.
bool Bus::power_up_seen(const Instant& instant) const {
  return !context().recorded || instant.before.known(vcc);
}

bool Bus::waits_for_power_up(const Instant& instant) const {
  return power_up_seen(instant) && (ever_powered_ || !context().options.power_up_done);
}

void Bus::switch_power(const Instant& instant) {
  const bool on = instant.after.high(vcc);
  if (on == powered_) return;
  if (on) {
    const bool wait = waits_for_power_up(instant);
    device_.power_on(instant.at, instant.after.high(pt), wait, power_up_seen(instant));
    device_.decoder().write_protect(level_of(instant.after, wp_n), instant.at);
    if (wait) context().traffic.power_up(instant.at + part_.busy.power_up.maximum);
    ever_powered_ = true;
  } else {
    device_.power_off(instant.at);
    capture().abandon(instant.at);
  }
  powered_ = on;
  output_ = {context(), ac_, device_.read_path(), io_lanes_};
  read_port_.reset();
  write_port_.reset();
}

}  // namespace veriflash::nand
