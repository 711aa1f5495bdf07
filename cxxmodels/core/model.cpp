#include "core/model.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace veriflash {
namespace {

bool same_pins(const Pins& a, const Pins& b) {
  return ((a.level ^ b.level) | (a.unknown ^ b.unknown) | (a.bus ^ b.bus) |
          (a.bus_driven ^ b.bus_driven) | (a.bus_unknown ^ b.bus_unknown)) == 0;
}

bool same_outputs(const Outputs& a, const Outputs& b) {
  return a.bus == b.bus && a.driven == b.driven && a.invalid == b.invalid && a.ready == b.ready;
}

}  // namespace

Model::Model(const Setup& setup, std::span<const RuleInfo> rules, const Geometry& geometry)
    : context_(setup, rules, geometry),
      contention_rule_(std::ranges::find(rules, kBusContention.name, &RuleInfo::name) -
                       rules.begin()),
      lanes_(static_cast<std::uint16_t>((1U << geometry.bus_bits) - 1)) {
  if (contention_rule_.index == rules.size()) throw std::logic_error("no bus-contention rule");
  settled_.unknown = ~std::uint64_t{0};
  pending_ = settled_;
  context_.checker.explain = [this](RuleId rule) { return explain(rule); };
}

Outputs Model::step(Time now, const Pins& pins) {
  if (now != now_) {
    if (now < now_ || now >= Time::never()) [[unlikely]] {
      fail("time cannot go from {} to {}", in_ns(now_), in_ns(now));
    }
    // Delayed outputs are sent, and clashes begin and end, also at deadlines that were skipped.
    while (context_.options.board_delay != Time() || (pending_.bus_driven & shown_.driven) != 0) {
      const Time skipped = std::max(shown_.next, now_ + 1_ps);
      if (skipped >= now) break;
      step(skipped, Pins(pending_));
    }
    leave_instant();
  }
  if (context_.options.board_delay == Time()) [[likely]] {
    shown_ = step_at_chip(now, pins);
  } else {
    shown_ = step_delayed(now, pins);
  }
  if (changed_ || (pending_.bus_driven & shown_.driven) != contending_) {
    shown_.next = std::min(shown_.next, now + patience_);
  }
  return shown_;
}

void Model::settle() {
  const bool changed = changed_;
  leave_instant();
  // Committing may have started something that takes no time.
  if (changed) advance(now_);
  flush_log();
}

inline Outputs Model::step_at_chip(Time now, const Pins& pins) {
  now_ = now;
  advance(now);
  pending_.unknown = pins.unknown;
  pending_.level = pins.level & ~pins.unknown;
  pending_.bus_driven = pins.bus_driven & lanes_;
  pending_.bus_unknown = pins.bus_unknown & pending_.bus_driven;
  pending_.bus = pins.bus & pending_.bus_driven & ~pending_.bus_unknown;
  changed_ = !same_pins(settled_, pending_);
  return preview({now, settled_, pending_});
}

/// Every change of the chip's outputs, also between two calls, reaches the host a delay later.
Outputs Model::step_delayed(Time now, const Pins& pins) {
  const Time delay = context_.options.board_delay;
  const auto send = [&](Time at, const Outputs& outputs) {
    if (!in_flight_.empty() && in_flight_.back().at == at + delay) in_flight_.pop_back();
    if (!same_outputs(outputs, in_flight_.empty() ? shown_ : in_flight_.back().outputs)) {
      in_flight_.push_back({at + delay, outputs});
    }
    chip_next_ = outputs.next;
  };
  const bool first = !started_;
  const Outputs at_chip = step_at_chip(now, pins);
  // The first levels have been there all along.
  if (first) shown_ = at_chip;
  send(now, at_chip);

  Outputs outputs = shown_;
  for (; !in_flight_.empty() && in_flight_.front().at <= now; in_flight_.pop_front()) {
    outputs = in_flight_.front().outputs;
  }
  outputs.next = std::min(chip_next_, in_flight_.empty() ? Time::never() : in_flight_.front().at);
  return outputs;
}

inline void Model::leave_instant() {
  if (watched_) [[unlikely]] {
    for (Observer* observer : context_.observers) observer->on_instant(now_, pending_, shown_);
  }
  if (changed_) {
    commit({now_, settled_, pending_});
    settled_ = pending_;
    changed_ = false;
    started_ = true;
  }
  if ((pending_.bus_driven & shown_.driven) != contending_) [[unlikely]] {
    check_contention();
  }
}

/// One finding per clash, however its lanes change.
void Model::check_contention() {
  const std::uint16_t lanes = pending_.bus_driven & shown_.driven;
  if (lanes != 0 && contending_ == 0) {
    std::vector<std::string> notes;
    if (std::string why = explain(contention_rule_); !why.empty()) notes.push_back(std::move(why));
    context_.checker.report(
        contention_rule_, now_,
        format("the host drives the bus while the chip does (lanes {})", hex(lanes)),
        std::move(notes));
  }
  contending_ = lanes;
}

}  // namespace veriflash
