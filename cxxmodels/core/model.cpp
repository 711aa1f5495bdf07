#include "core/model.hpp"

#include "core/text.hpp"

namespace veriflash {

Model::Model(const Setup& setup, std::span<const RuleInfo> rules, const Geometry& geometry,
             const Handshake& handshake)
    : context_(setup, rules, geometry),
      capture_(context_.checker, context_.options),
      contention_(context_.checker, context_.options.board_delay),
      board_(context_.options.board_delay),
      handshake_(handshake),
      lanes_(static_cast<std::uint16_t>((1U << geometry.bus_bits) - 1)) {
  settled_.unknown = pending_.unknown = kAllPins;
  context_.checker.explain = [this, rules](RuleId rule) {
    return is_capture_rule(rules[rule.index].name) ? capture_.explain() : explain(rule);
  };
}

Answer Model::run(Time now, const Pins* pins) { return run_as(*this, now, pins); }

void Model::settle() {
  const bool changed = changed_;
  tell_observers();
  commit_instant(*this);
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

void Model::observe_pins() {
  observed_ = true;
  if (!on_full_path_) pass_to_host(preview_general());
}

void Model::commit_general() {
  context_.traffic.watch(instant(), handshake_);
  commit(instant());
  started_ = true;
}

Answer Model::preview_general() const { return Answer::of(preview({now_, settled_, pending_})); }

void Model::before_leaving(Time next) {
  if (next < now_ || next >= Time::never()) {
    fail("time cannot go from {} to {}", in_ns(now_), in_ns(next));
  }
  // Outputs go onto the board, and contention begins and ends, also at deadlines that a caller
  // skips.
  while (board_.exists() || (contention_.overlaps() && contention_.is_checked())) {
    const Time skipped = later(at_host_.next, now_ + 1_ps);
    if (skipped >= next) break;
    step(skipped);
  }
  tell_observers();
}

void Model::tell_observers() const {
  if (!observed_) return;
  for (Observer* observer : context_.observers) observer->on_instant(now_, pending_, at_host_);
}

Answer Model::pass_to_host(Answer at_chip) {
  at_host_ = board_.exists() ? board_.carry(now_, at_chip.outputs(), !started_) : at_chip.outputs();
  contention_.preview(pending_, at_host_);
  if (changed_ || contention_.has_changed()) {
    at_host_.next = earlier(at_host_.next, now_ + commit_within_);
  }
  on_full_path_ = board_.exists() || observed_ || !contention_.is_idle();
  return Answer::of(at_host_);
}

}  // namespace veriflash
