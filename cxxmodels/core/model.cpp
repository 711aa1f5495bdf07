#include "core/model.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"

namespace veriflash {
namespace {

bool same_outputs(const Outputs& a, const Outputs& b) {
  return a.bus == b.bus && a.driven == b.driven && a.invalid == b.invalid && a.ready == b.ready;
}

}  // namespace

Model::Model(const Setup& setup, std::span<const RuleInfo> rules, const Geometry& geometry,
             const Handshake& handshake)
    : context_(setup, rules, geometry),
      capture_(context_.checker, context_.options),
      handshake_(handshake),
      contention_rule_(std::ranges::find(rules, kBusContention.name, &RuleInfo::name) -
                       rules.begin()),
      lanes_(static_cast<std::uint16_t>((1U << geometry.bus_bits) - 1)),
      delayed_(context_.options.board_delay != Time()) {
  if (contention_rule_.index == rules.size()) throw std::logic_error("no bus-contention rule");
  settled_.unknown = ~std::uint64_t{0};
  pending_ = settled_;
  context_.checker.explain = [this, rules](RuleId rule) {
    return is_capture_rule(rules[rule.index].name) ? capture_.explain() : explain(rule);
  };
}

Answer Model::run(Time now, const Pins* pins) { return run_as(*this, now, pins); }

void Model::settle() {
  const bool changed = changed_;
  tell_observers();
  leave_instant(*this);
  // Committing may have started something that takes no time.
  if (changed) advance(now_);
  flush_log();
}

void Model::finish() {
  settle();
  capture_.finish();
  // A recording may hold only the middle of an operation, and `check` refuses an empty one.
  if (started_ && !context_.recorded) context_.traffic.finish(now_);
}

void Model::set_watched(bool watched) {
  watched_ = watched;
  if (!careful_) answer_carefully(preview_any());
}

void Model::prepare_to_leave(Time now) {
  if (now < now_ || now >= Time::never()) {
    fail("time cannot go from {} to {}", in_ns(now_), in_ns(now));
  }
  visit_skipped_deadlines(now);
  tell_observers();
}

/// Delayed outputs are sent, and clashes begin and end, also at deadlines that a caller skips.
void Model::visit_skipped_deadlines(Time now) {
  if (!delayed_ && context_.checker.tally(contention_rule_).muted) return;
  while (delayed_ || clashing_lanes() != 0) {
    const Time skipped = later(shown_.next, now_ + 1_ps);
    if (skipped >= now) break;
    step(skipped);
  }
}

void Model::tell_observers() const {
  if (!watched_) return;
  for (Observer* observer : context_.observers) observer->on_instant(now_, pending_, shown_);
}

void Model::commit_any() {
  context_.traffic.watch(instant(), handshake_);
  commit(instant());
  started_ = true;
}

Answer Model::preview_any() const { return Answer::of(preview({now_, settled_, pending_})); }

Answer Model::answer_carefully(Answer answer) {
  shown_ = delayed_ ? delay(answer.outputs()) : answer.outputs();
  if (changed_ || clashing_lanes() != contending_) {
    shown_.next = earlier(shown_.next, now_ + patience_);
  }
  if (clashing_lanes() != 0 && contending_ == 0 && rival_.empty() && other_chip) {
    rival_ = other_chip(pending_, shown_);
  }
  if (shown_.driven == 0) rival_reported_ = false;
  careful_ = delayed_ || watched_ || (clashing_lanes() | contending_) != 0 || rival_reported_ ||
             !rival_.empty();
  return Answer::of(shown_);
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
  outputs.next = earlier(at_chip.next, in_flight_.empty() ? Time::never() : in_flight_.front().at);
  return outputs;
}

/// One finding per clash, however its lanes change.
void Model::check_contention() {
  const std::uint16_t lanes = clashing_lanes();
  const bool is_new = contending_ == 0 || clash_excused_;
  clash_excused_ = lanes != 0 && host_in_reset();
  if (lanes != 0 && is_new && !clash_excused_) report_contention(lanes);
  contending_ = lanes;
  rival_.clear();
}

void Model::report_contention(std::uint16_t lanes) {
  Checker& checker = context_.checker;
  if (!rival_.empty()) {
    if (std::exchange(rival_reported_, true)) return;
    return checker.report(
        checker.id_of(CommonRule::chip_contention), now_,
        format("two chips answer at once: {} drives the bus while this one does (lanes {})", rival_,
               hex(lanes)));
  }
  if (checker.tally(contention_rule_).muted) return;
  std::string message =
      format("the host drives the bus while the chip does (lanes {})", hex(lanes));
  std::vector<std::string> notes;
  if (std::string why = explain(contention_rule_); !why.empty()) notes.push_back(std::move(why));
  const std::optional<TurnOff> off = turn_off();
  if (!off) return checker.report(contention_rule_, now_, std::move(message), std::move(notes));

  const Time since = off->float_at - off->length;
  const Time limit = off->length + context_.options.board_delay;
  message += format(", {} after {}; at least {} required ({}{})", in_ns(now_ - since), off->cause,
                    in_best_unit(limit), off->row, delayed_ ? " and board_delay" : "");
  checker.report_gap(contention_rule_, since, now_, limit, std::move(message), std::move(notes));
}

}  // namespace veriflash
