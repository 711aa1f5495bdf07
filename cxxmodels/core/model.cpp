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

[[noreturn, gnu::noinline]] void refuse_time(Time from, Time to) {
  fail("time cannot go from {} to {}", in_ns(from), in_ns(to));
}

}  // namespace

Model::Model(const Setup& setup, std::span<const RuleInfo> rules, const Geometry& geometry)
    : context_(setup, rules, geometry),
      contention_rule_(std::ranges::find(rules, kBusContention.name, &RuleInfo::name) -
                       rules.begin()),
      lanes_(static_cast<std::uint16_t>((1U << geometry.bus_bits) - 1)),
      delayed_(context_.options.board_delay != Time()) {
  if (contention_rule_.index == rules.size()) throw std::logic_error("no bus-contention rule");
  settled_.unknown = ~std::uint64_t{0};
  pending_ = settled_;
  context_.checker.explain = [this](RuleId rule) { return explain(rule); };
}

Outputs Model::step(Time now, const Pins& pins) {
  move_to(now);
  pending_.unknown = pins.unknown;
  pending_.level = pins.level & ~pins.unknown;
  pending_.bus_driven = pins.bus_driven & lanes_;
  pending_.bus_unknown = pins.bus_unknown & pending_.bus_driven;
  pending_.bus = pins.bus & pending_.bus_driven & ~pending_.bus_unknown;
  changed_ = !same_pins(settled_, pending_);
  return answer();
}

Outputs Model::step(Time now) {
  move_to(now);
  return answer();
}

void Model::settle() {
  const bool changed = changed_;
  leave_instant();
  // Committing may have started something that takes no time.
  if (changed) advance(now_);
  flush_log();
}

[[gnu::always_inline]] inline void Model::move_to(Time now) {
  if (now != now_) {
    if (now < now_ || now >= Time::never()) [[unlikely]] {
      refuse_time(now_, now);
    }
    if (delayed_ || (pending_.bus_driven & shown_.driven) != 0) [[unlikely]] {
      visit_skipped_deadlines(now);
    }
    leave_instant();
    now_ = now;
  }
  advance(now);
}

/// Delayed outputs are sent, and clashes begin and end, also at deadlines that a caller skips.
void Model::visit_skipped_deadlines(Time now) {
  if (!delayed_ && context_.checker.tally(contention_rule_).muted) return;
  while (delayed_ || (pending_.bus_driven & shown_.driven) != 0) {
    const Time skipped = std::max(shown_.next, now_ + 1_ps);
    if (skipped >= now) break;
    step(skipped);
  }
}

[[gnu::always_inline]] inline Outputs Model::answer() {
  Outputs out = preview({now_, settled_, pending_});
  if (delayed_) [[unlikely]] {
    out = delay(out);
  }
  if (changed_ || (pending_.bus_driven & out.driven) != contending_) {
    out.next = std::min(out.next, now_ + patience_);
  }
  shown_ = out;
  return out;
}

/// Every change of the chip's outputs, also between two calls, reaches the host a delay later.
Outputs Model::delay(Outputs at_chip) {
  // The first levels have been there all along.
  if (!started_) shown_ = at_chip;
  const Time arrival = now_ + context_.options.board_delay;
  if (!in_flight_.empty() && in_flight_.back().at == arrival) in_flight_.pop_back();
  if (!same_outputs(at_chip, in_flight_.empty() ? shown_ : in_flight_.back().outputs)) {
    in_flight_.push_back({arrival, at_chip});
  }

  Outputs outputs = shown_;
  for (; !in_flight_.empty() && in_flight_.front().at <= now_; in_flight_.pop_front()) {
    outputs = in_flight_.front().outputs;
  }
  outputs.next = std::min(at_chip.next, in_flight_.empty() ? Time::never() : in_flight_.front().at);
  return outputs;
}

[[gnu::always_inline]] inline void Model::leave_instant() {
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
  if (lanes != 0 && contending_ == 0 && !context_.checker.tally(contention_rule_).muted) {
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
