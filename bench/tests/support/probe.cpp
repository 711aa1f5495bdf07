#include "support/probe.hpp"

#include <algorithm>

#include "chip/catalog.hpp"
#include "core/text.hpp"

namespace veriflash::test {
namespace {

std::unique_ptr<Instance> make_instance(const std::string& part, const std::string& options,
                                        Setup setup) {
  setup.options.part = part;
  setup.options.parse("power_up=done " + options);
  return std::make_unique<Instance>("flash", load_part(setup.options.part), setup);
}

Names rules_of(const std::vector<Finding>& findings, std::optional<Severity> severity) {
  Names names;
  for (const Finding& finding : findings) {
    if (!severity || finding.severity == *severity) names.push_back(finding.rule);
  }
  return names;
}

}  // namespace

Probe::Probe(const std::string& part, const std::string& options, Setup setup)
    : chip_(make_instance(part, options, std::move(setup))) {
  chip_.instance().print = [to = recorder_.get()](const std::string& text) { to->text += text; };
  model().context().observers.push_back(recorder_.get());
  apply(chip_.instance().family().idle);
}

Probe& Probe::apply(const Pins& pins) {
  pins_ = pins;
  outputs_ = chip_.step(now_, pins_);
  return *this;
}

Probe& Probe::set(Pin pin, std::uint32_t value) { return apply(Pins(pins_).set(pin, value)); }

Probe& Probe::set_unknown(Pin pin) {
  pins_.unknown |= pin.mask();
  return apply(pins_);
}

Probe& Probe::drive(std::uint16_t value, std::uint16_t lanes) {
  return apply(Pins(pins_).drive(value, lanes));
}

Probe& Probe::release() { return apply(Pins(pins_).release()); }

void Probe::step_to(Time time) {
  const Outputs promised = outputs_;
  if (promised.next <= now_) FAIL("at " << in_ns(now_) << " the next deadline is not later");
  if (time - 1_ps > now_) {
    outputs_ = chip_.step(time - 1_ps, pins_);
    if (outputs_.bus != promised.bus || outputs_.driven != promised.driven ||
        outputs_.invalid != promised.invalid || outputs_.ready != promised.ready) {
      FAIL("the outputs changed between " << in_ns(now_) << " and their deadline, "
                                          << in_ns(promised.next));
    }
  }
  now_ = time;
  outputs_ = chip_.step(now_, pins_);
}

Probe& Probe::wait(Time duration) { return wait_until(now_ + duration); }

Probe& Probe::wait_until(Time time) {
  if (time < now_) FAIL("cannot wait from " << in_ns(now_) << " back to " << in_ns(time));
  while (now_ < time) step_to(std::min(time, outputs_.next));
  return *this;
}

Time Probe::wait_for_ready(bool level) {
  const Time start = now_;
  while (outputs_.ready != level) {
    if (outputs_.next == Time::never()) return Time::never();
    step_to(outputs_.next);
  }
  return now_ - start;
}

const std::vector<Finding>& Probe::findings() {
  model().settle();
  return chip_.findings();
}

Names Probe::rules() { return rules_of(findings(), std::nullopt); }
Names Probe::errors() { return rules_of(findings(), Severity::error); }
Names Probe::warnings() { return rules_of(findings(), Severity::warning); }

TimingRow Probe::timing(const std::string& rule) {
  model().settle();
  for (const TimingRow& row : chip_.instance().report().timing) {
    if (row.rule == rule) return row;
  }
  FAIL("the report has no timing row " << rule);
  return {};
}

const std::string& Probe::text() {
  model().settle();
  return recorder_->text;
}

const std::vector<Operation>& Probe::operations() {
  model().settle();
  return recorder_->operations;
}

}  // namespace veriflash::test

std::string Catch::StringMaker<veriflash::Time>::convert(veriflash::Time time) {
  return time == veriflash::Time::never() ? "never" : veriflash::in_ns(time);
}
