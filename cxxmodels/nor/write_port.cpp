#include "nor/write_port.hpp"

#include <bit>
#include <utility>

#include "core/text.hpp"

namespace veriflash::nor {

// The order gives the limits of 0 their meaning: a write ends with the levels from before the
// instant, and begins with those from after it.
WritePort::Result WritePort::commit(const Change& change) {
  const Time now = change.at();
  Result result = Result::nothing;
  if (open_ && !change.is.strobing) result = end(change);

  if (change.rose(ce_n) && std::exchange(ce_held_, false)) {
    checker_.require(Rule::Tch, last_.end, now);
  }
  if (change.rose(we_n) && std::exchange(we_held_, false)) {
    checker_.require(Rule::Twh, last_.end, now);
  }
  if (change.fell(ce_n)) ce_fell_ = now;
  if (change.fell(we_n)) we_fell_ = now;
  const Time address_valid = address_changed_;
  if (change.moved_bits() != 0) watch_address(now);
  if (const std::uint16_t lanes = change.pins.changed_lanes; lanes != 0) watch_data(lanes, now);
  if (change.pins.changed(oe_n)) watch_oe(change);

  if (change.is.strobing && !change.was.strobing && (ce_fell_ == now || we_fell_ == now)) {
    begin(change);
    if (address_changed_ == now && limits_.Tas > Time()) {
      // With a setup time, the edge takes the old address, which was then not held at all.
      pulse_.address = change.was.address;
      pulse_.address_unknown = change.was.address_unknown;
      pulse_.address_valid = address_valid;
      pulse_.address_left = now;
    }
    result = Result::began;
  }
  if (open_) pulse_.in_reset |= change.is.in_reset;
  if (!change.is.powered) ce_fell_ = we_fell_ = Time::never();
  return result;
}

void WritePort::begin(const Change& change) {
  const bool oe_high = !change.pins.after.low(oe_n);
  open_ = true;
  pulse_ = {.began = change.at(),
            .by_ce = we_fell_ != change.at(),
            .oe_was_high = oe_high,
            .address = change.is.address,
            .address_unknown = change.is.address_unknown,
            .address_valid = address_changed_,
            .address_left = Time::never(),
            .oe_rose = oe_high ? oe_rose_ : Time::never(),
            .oe_fell = Time::never()};
}

void WritePort::watch_address(Time now) {
  address_changed_ = now;
  if (std::exchange(address_held_, false)) checker_.require(Rule::Tah, last_.start, now);
  if (open_) pulse_.address_left = earlier(pulse_.address_left, now);
}

void WritePort::watch_data(std::uint16_t lanes, Time now) {
  if ((lanes & kLowLanes) != 0) low_change_ = {now, static_cast<std::uint16_t>(lanes & kLowLanes)};
  data_change_ = {now, lanes};
  if ((lanes & lanes_held_) != 0) {
    measured_lanes_ = lanes & std::exchange(lanes_held_, 0);
    checker_.require(Rule::Tdh, last_.end, now);
  }
}

void WritePort::watch_oe(const Change& change) {
  const Time now = change.at();
  if (change.rose(oe_n)) oe_rose_ = now;
  if (!open_) return;
  if (change.pins.after.low(oe_n)) {
    pulse_.oe_fell = earlier(pulse_.oe_fell, now);
  } else if (!std::exchange(pulse_.oe_was_high, true)) {
    pulse_.oe_rose = now;
  } else if (now - pulse_.oe_fell < limits_.glitch) {
    pulse_.oe_fell = Time::never();
  }
}

WritePort::Result WritePort::end(const Change& change) {
  const Cycle cycle = *ending(change);
  open_ = false;
  // A WE# that has been low from the start latches nothing when it first rises.
  const bool low_from_start = we_fell_ == Time::never() && !change.rose(ce_n);
  if (!change.is.powered || low_from_start) return Result::ignored;
  // The bus has reported a strobe that turned X.
  if (!change.rose(ce_n) && !change.rose(we_n)) return Result::corrupted;
  if (inhibited(change)) return Result::ignored;

  previous_ = std::exchange(last_, cycle);
  const PinsUsed used = decoder_.pins_used(cycle.code());
  const std::uint16_t lanes = used.word && !cycle.byte_mode ? kAllLanes : kLowLanes;
  last_.data &= lanes;
  check_cycle_time();
  check_start();
  check_end(change, lanes);
  return known(change, used.address_bits, lanes) ? Result::written : Result::corrupted;
}

bool WritePort::inhibited(const Change& change) {
  const Time now = change.at();
  if (now - pulse_.began < limits_.glitch) {
    checker_.report(Rule::write_glitch, now,
                    format("CE# and WE# were both low for {}, and under {} that is no write",
                           in_ns(now - pulse_.began), in_best_unit(limits_.glitch)));
  } else if (pulse_.in_reset) {
    checker_.report(Rule::write_ignored, now, "RESET# was low, so the write is ignored");
  } else if (!pulse_.oe_was_high) {
    const bool timed = context_.options.timing != TimingMode::off;
    checker_.report(timed ? Rule::Toes : Rule::write_ignored, now,
                    "OE# was low for the whole write pulse, so the write is ignored",
                    {"the write began at " + in_ns(pulse_.began)});
  } else {
    return false;
  }
  return true;
}

// The two rows have one limit, so a cycle that is too short for both breaks only Twc.
void WritePort::check_cycle_time() {
  const Tally& twc = checker_.tally(Rule::Twc);
  const std::uint64_t breaches = twc.violations;
  checker_.require(Rule::Twc, previous_.start, pulse_.began);
  const Time selected = std::exchange(last_selected_, ce_fell_);
  if (selected == ce_fell_ || ce_fell_ == Time::never() || twc.violations != breaches) return;
  checker_.require(twc.waived ? Rule::Twc : Rule::Tcwc, selected, ce_fell_);
}

void WritePort::check_start() {
  const Time began = pulse_.began;
  checker_.require(pulse_.by_ce ? Rule::Tcepwh : Rule::Twph, previous_.end, began);
  checker_.require(pulse_.by_ce ? Rule::Tws : Rule::Tcs, pulse_.by_ce ? we_fell_ : ce_fell_, began);
  checker_.require(Rule::Tas, pulse_.address_valid, began);
  checker_.require(Rule::Toes, pulse_.oe_rose, began);
  if (pulse_.oe_rose != Time::never()) {
    checker_.require_order(pulse_.by_ce ? Rule::Tghel : Rule::Tghwl, pulse_.oe_rose, began);
  }
  address_held_ = pulse_.address_left == Time::never();
  if (!address_held_) checker_.require(Rule::Tah, began, pulse_.address_left);
}

void WritePort::check_end(const Change& change, std::uint16_t lanes) {
  const Time now = change.at();
  const bool by_ce = change.rose(ce_n) && (pulse_.by_ce || !change.rose(we_n));
  checker_.require(by_ce ? Rule::Tcepw : Rule::Twp, pulse_.began, now);
  const LaneChange& data_came = lanes == kAllLanes ? data_change_ : low_change_;
  measured_lanes_ = data_came.lanes;
  checker_.require(Rule::Tds, data_came.at, now);
  if (pulse_.oe_fell != Time::never()) {
    checker_.require_order(Rule::Toeh, now, pulse_.oe_fell, limits_.Toeh);
  }
  ce_held_ = !by_ce;
  we_held_ = by_ce;
  lanes_held_ = lanes;
}

bool WritePort::known(const Change& change, std::uint32_t address_bits, std::uint16_t lanes) {
  const Pins& pins = change.pins.before;
  const std::uint16_t bad_lanes = context_.unknown_lanes(pins) & lanes;
  const std::uint32_t bad_bits = pulse_.address_unknown & address_bits;
  if (bad_lanes == 0 && bad_bits == 0) return true;
  checker_.report(Rule::unknown_level, change.at(),
                  format("{} is X or floating in a write, which is lost",
                         bad_lanes != 0 ? format("Q{}", std::countr_zero(bad_lanes))
                                        : name_address_bit(bad_bits)));
  return false;
}

std::string WritePort::explain(Rule rule) const {
  const bool from_previous =
      rule == Rule::Twc || rule == Rule::Tcwc || rule == Rule::Twph || rule == Rule::Tcepwh;
  const Cycle& cycle = from_previous ? previous_ : last_;
  if (cycle.end == Time::never()) return "";
  std::string writing = "writing " + describe(cycle);
  if (rule != Rule::Tds && rule != Rule::Tdh) return writing;
  const std::string lanes = lanes_named(measured_lanes_, "Q");
  return rule == Rule::Tds ? format("{}, on {}", writing, lanes)
                           : format("{}, and then {} changed", writing, lanes);
}

}  // namespace veriflash::nor
