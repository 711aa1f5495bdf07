#include "nor/bus.hpp"

#include <utility>

#include "core/text.hpp"

namespace veriflash::nor {
namespace {

/// WP# is missing because it has a pull-up.
constexpr std::pair<Pin, std::string_view> kControlPins[] = {
    {ce_n, "CE#"}, {we_n, "WE#"}, {oe_n, "OE#"}, {reset_n, "RESET#"}, {byte_n, "BYTE#"}};
constexpr std::uint64_t kControlMask =
    ce_n.mask() | we_n.mask() | oe_n.mask() | reset_n.mask() | byte_n.mask();

Part with_options(const Options& options, Part part) {
  refuse_onfi_timing(options);
  if (options.timing == TimingMode::off) {
    part.delays = {};
    // These limits also shape what the chip does.
    part.limits.glitch = part.limits.erase_resume_gap = part.limits.Trh = part.limits.Tas = Time();
  }
  return part;
}

}  // namespace

Bus::Bus(Part part, const Setup& setup)
    : Model(setup, rules(), part.geometry(), {ce_n, we_n.mask() | oe_n.mask()}),
      part_(with_options(setup.options, std::move(part))),
      device_(context(), part_),
      stage_(context()),
      read_port_(context().checker, part_, device_.read_path(), stage_),
      read_words_(capture(), context(), part_, stage_),
      write_port_(context(), part_.limits, device_.decoder()),
      quiet_times_(context().checker, device_.engine()) {
  set_limits(context().checker, part_);
}

[[gnu::flatten]] Answer Bus::run(Time now, const Pins* pins) { return run_as(*this, now, pins); }

void Bus::advance(Time now) {
  Engine& engine = device_.engine();
  while (engine.next() <= now) [[unlikely]] {
      const Time due = engine.next();
      engine.advance(due);
      stage_.refresh(levels_, device_.read_path(), due);
    }
}

Outputs Bus::preview(const Instant& instant) const {
  const Time now = instant.at;
  const Levels is = levels_of(instant.after);
  if (!is.powered) return {};
  const Levels was = levels_before(instant);
  const Change change{instant, was, is};

  Outputs out;
  if (stage_.concerns(change)) {
    OutputStage stage = stage_;
    stage.apply(change, device_.read_path(), part_);
    out = stage.at(now, is.byte_mode);
  } else {
    out = stage_.at(now, is.byte_mode);
  }
  const Engine& engine = device_.engine();
  out.ready = engine.ready(now);
  out.next = earlier(out.next, engine.next_change(now));

  // What the device makes of this instant is known only once it is over.
  const Time soon = now + 1_ps;
  if (!was.powered || is.in_reset != was.in_reset) out.next = soon;
  if (const std::optional<Cycle> cycle = write_port_.ending(change)) {
    if (engine.busy() || is.reading) {
      out.next = soon;
    } else if (device_.decoder().may_get_busy(*cycle)) {
      out.next = earlier(out.next, later(soon, now + part_.delays.Tbusy));
    }
  }
  return out;
}

void Bus::commit(const Instant& instant) {
  const Levels is = levels_of(instant.after);
  const Levels was = levels_before(instant);
  const Change change{instant, was, is};
  read_port_.leave(change);
  read_words_.leave(change);
  commit_write(change);
  if (instant.changed(vcc) || instant.changed(reset_n) || instant.changed(wp_n) ||
      instant.changed(acc_hv)) [[unlikely]] {
    commit_supplies(change);
  }
  if ((instant.after.unknown & kControlMask) != 0) [[unlikely]] {
    check_levels(change);
  } else {
    unknown_reported_ = false;
  }
  stage_.apply(change, device_.read_path(), part_);
  read_port_.enter(change);
  read_words_.enter(change);
  if (!is.in_reset && is.selected && change.fell(ce_n)) quiet_times_.selected(instant.at);
  if (change.read_began() && (change.fell(ce_n) || change.fell(oe_n))) {
    quiet_times_.read_began(instant.at);
  }
  levels_ = is;
}

void Bus::commit_supplies(const Change& change) {
  const Time now = change.at();
  const Levels& was = change.was;
  const Levels& is = change.is;
  device_.set_wp_acc(change.pins.after.low(wp_n), change.pins.after.high(acc_hv));
  if (!is.powered) {
    if (was.powered) device_.power_off(now);
    return;
  }
  if (!was.powered) {
    // A recording that begins or resumes with the power on has missed all that came before.
    const bool history_unknown = context().recorded && !change.pins.before.known(vcc);
    const bool done = history_unknown || (context().options.power_up_done && !ever_powered_);
    ever_powered_ = true;
    quiet_times_.power_on(done ? Time::never() : now);
    if (!done) context().traffic.power_up(now + part_.limits.Tvcs);
    if (is.in_reset) device_.set_reset(true, now);
    device_.power_on(history_unknown);
  } else if (is.in_reset != was.in_reset) {
    if (change.fell(reset_n)) quiet_times_.reset_fell(now, device_.engine().busy());
    if (change.rose(reset_n)) quiet_times_.reset_rose(now);
    device_.set_reset(is.in_reset, now);
  }
  if (change.rose(acc_hv)) quiet_times_.acc_rose(now);
}

void Bus::commit_write(const Change& change) {
  using Result = WritePort::Result;
  const Result result = write_port_.commit(change);
  if (result == Result::nothing) return;
  Engine& engine = device_.engine();
  if (result == Result::began) context().traffic.count_cycles();
  if (result == Result::written) {
    const Cycle& cycle = write_port_.cycle();
    const bool was_asleep = device_.read_path().asleep();
    quiet_times_.write_began(cycle.start);
    device_.decoder().write(cycle);
    if (!device_.decoder().ignoring()) context().traffic.obeyed();
    if (device_.read_path().asleep() != was_asleep) quiet_times_.set_asleep(!was_asleep, cycle.end);
    read_port_.wrote(cycle);
    last_poll_read_ = 0;
  } else if (result == Result::corrupted) {
    device_.decoder().write_unknown();
  }
  if (engine.phase() == Engine::Phase::erase_window) engine.hold_window(result == Result::began);
}

/// One finding for each period of X on the control pins of a chip that is in use.
void Bus::check_levels(const Change& change) {
  const Instant& pins = change.pins;
  const bool strobed = change.fell(ce_n) || change.fell(we_n) || change.fell(oe_n);
  const bool lost_strobe = (pins.before.known(we_n) && !pins.after.known(we_n)) ||
                           (pins.before.known(oe_n) && !pins.after.known(oe_n));
  const bool in_use = change.is.selected ? strobed || (change.was.selected && lost_strobe)
                                         : change.was.strobing && !pins.after.known(ce_n);
  if (!in_use || !change.is.powered || change.is.in_reset) return;
  if (std::exchange(unknown_reported_, true)) return;
  for (const auto& [pin, name] : kControlPins) {
    if (pins.after.known(pin)) continue;
    return context().checker.report(Rule::unknown_level, change.at(),
                                    format("{} is X or floating while the chip is selected", name));
  }
}

std::string Bus::explain(RuleId rule) const {
  switch (const auto broken = static_cast<Rule>(rule.index)) {
    case Rule::bus_contention:
      if (levels_.reading) return "CE# and OE# are low";
      return format("the chip drives for {} (Tdf) after a read", in_best_unit(part_.delays.Tdf));
    case Rule::read_too_short:
      return read_port_.explain_access_times();
    case Rule::Tvcs:
      return quiet_times_.explain_power_up();
    case Rule::Tbal:
      return "naming the last sector (30h)";
    case Rule::erase_resume_gap:
    case Rule::program_resume_gap:
      return "with the resume (30h)";
    case Rule::password_gap:
      return "confirming the last unlock (29h)";
    case Rule::tDP:
      return "with B9h";
    case Rule::tRDP:
      return "with ABh";
    case Rule::Tsrw:
    case Rule::Toeh:
      return write_port_.explain(broken);
    default:
      return broken >= Rule::Twc && broken <= Rule::Tghel ? write_port_.explain(broken) : "";
  }
}

std::optional<TurnOff> Bus::turn_off() const {
  if (stage_.float_at() == Time::never()) return std::nullopt;
  return TurnOff{stage_.float_at(), part_.delays.Tdf, "Tdf", "the read ended"};
}

void Bus::follow_ready(Time now) {
  device_.engine().finish_early(now);
  stage_.refresh(levels_, device_.read_path(), now);
}

void Bus::follow_output(Time now, std::uint16_t bus) {
  Engine& engine = device_.engine();
  if (!engine.busy()) return;
  // Only a new read toggles Q6, so only two separate reads can be compared.
  const bool comparable = last_poll_read_ != 0 && last_poll_read_ + 1 == read_port_.reads();
  const bool steady = comparable && ((bus ^ last_poll_) & kQ6) == 0;
  if (steady || engine.polled_done(levels_.address, bus)) {
    follow_ready(now);
  } else if (comparable && (bus & last_poll_ & kQ5) != 0) {
    engine.fail_now(now);
  }
  last_poll_ = bus;
  last_poll_read_ = read_port_.reads();
}

}  // namespace veriflash::nor
