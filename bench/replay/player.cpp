#include "replay/player.hpp"

#include <algorithm>
#include <utility>

#include "replay/blind_spots.hpp"

namespace veriflash::replay {
namespace {

/// How much later than the model's a recorded ready pin may fall. It has a slow edge, and may have
/// been recorded behind a synchroniser.
constexpr Time kReadyGrace = 500_ns;
/// A shell wakes at the next tick of its simulator.
constexpr Time kShellLateness = 2_ns;

}  // namespace

Player::Player(const Wiring& wiring, Instance& instance, Time resolution, bool gives_up)
    : instance_(instance),
      model_(instance.model()),
      profile_(*wiring.family->waves),
      shell_(wiring.is_shell()),
      has_ready_pin_(wiring.connection(Role::ready).recorded()),
      gives_up_(gives_up),
      grace_(kReadyGrace + resolution),
      levels_(wiring) {}

void Player::play(WaveReader& wave) {
  wave.read(levels_.nets(), *this);
  if (gave_up_ || instance_.should_stop()) return;
  if (changed_) play_instant();
  if (busy_) compare_busy();
  catch_up();
  step(now_);
}

bool Player::on_time(Time now) {
  if (changed_) play_instant();
  now_ = now;
  return !gave_up_ && !instance_.should_stop();
}

void Player::on_change(std::uint32_t net, const Value& value, std::string_view /*digits*/) {
  levels_.change(net, value);
  changed_ = true;
}

// The chip loses power in silence, and gets it back as one whose past is unknown.
void Player::on_gap() {
  if (changed_) play_instant();
  catch_up();
  step(now_);
  model_.settle();
  model_.wave_follower().follow_ready(now_);

  Checker& checker = model_.context().checker;
  std::vector<bool> muted;
  for (std::size_t rule = 0; rule < checker.rules().size(); ++rule) {
    muted.push_back(checker.tally(rule).muted);
    checker.mute(rule);
  }
  pins_ = {.unknown = UINT64_MAX};
  step(now_);
  model_.settle();
  if (cycles_ != 0) {
    had_gap_ = true;
    for (const std::size_t rule : blind_spot_after_gap(instance_.family()).rules)
      muted[rule] = true;
  }
  for (std::size_t rule = 0; rule < muted.size(); ++rule) checker.mute(rule, muted[rule]);
  levels_.forget();
  ready_ = busy_ = word_awaited_ = powered_by_shell_ = false;
}

void Player::play_instant() {
  changed_ = false;
  if (std::exchange(begin_, std::min(begin_, now_)) == Time::never()) power_shell();
  Pins pins = levels_.host();
  if (powered_by_shell_) pins.unknown &= ~vcc.mask();
  const bool ready = levels_.ready();
  const bool busy = levels_.busy();

  if (busy_ && !busy) compare_busy();
  catch_up();
  const Instant instant{now_, pins_, pins};
  if (profile_.is_cycle(instant) && pins.high(vcc)) ++cycles_;
  if (profile_.ends_word(instant)) end_word();
  if (word_awaited_ && profile_.ends_word({now_, pins, pins_})) {
    // The next word is asked for. The host may have been content with a chip faster than ours.
    word_awaited_ = false;
    if (!shell_) follow_word(model_.now(), early_answer_);
  }

  // A shell's signal that changes when the model's does tells nothing new.
  const bool ready_rose = ready && !ready_;
  pins_ = pins;
  answer_ = levels_.answer();
  step(now_);
  const bool sooner =
      shell_ ? (busy_ && !busy && model_.debug().busy) || (ready_rose && !outputs_.ready)
             : ready_rose;
  if (sooner) {
    // A shell that is ready from the start was given power_up=done.
    if (now_ == begin_) model_.settle();
    model_.wave_follower().follow_ready(now_);
    step(now_);
  }
  ready_ = ready;
  busy_ = busy;
}

/// A shell sees the power come on at time 0, as its live run did. In any other wave a chip that has
/// power at the start has had it for long.
void Player::power_shell() {
  if (!shell_ || now_ != Time()) return;
  powered_by_shell_ = true;
  pins_ = levels_.host().set(vcc, 0);
  step(now_);
  model_.settle();
}

/// Does what falls between the last instant and this one.
void Player::catch_up() {
  while (word_awaited_ && outputs_.next < now_) step(outputs_.next);
  if (has_ready_pin_ && ready_) {
    watch_ready_pin();
  } else {
    unconfirmed_ = Time::never();
  }
}

/// A ready pin may stay high: the pulse fell between two samples, or the chip refused the command.
void Player::watch_ready_pin() {
  if (const Time look = model_.now() + grace_; outputs_.ready && look < now_) step(look);
  if (outputs_.ready) {
    unconfirmed_ = Time::never();
    return;
  }
  unconfirmed_ = std::min(unconfirmed_, model_.now());
  if (const Time due = std::max(unconfirmed_ + grace_, model_.now()); due < now_) {
    step(due);
    if (!outputs_.ready) model_.wave_follower().follow_ready(due);
    step(due);
    unconfirmed_ = Time::never();
  }
}

void Player::compare_busy() {
  const Time before = now_ - kShellLateness;
  if (!gives_up_ || before < Time()) return;
  if (before > model_.now()) step(before);
  gave_up_ = model_.now() == before && !model_.debug().busy;
}

void Player::step(Time at) {
  outputs_ = model_.step(at, pins_);
  if (word_awaited_ && shows_word()) {
    word_awaited_ = false;
    follow_word(at, answer_);
  }
}

/// The recorded chip's word is read while the model's is valid, as any real chip's is then too.
void Player::end_word() {
  step(now_);
  if (shows_word() || (!shell_ && !profile_.word_may_be_late)) {
    follow_word(now_, answer_);
  } else if (profile_.word_may_be_late) {
    word_awaited_ = true;
    early_answer_ = answer_;
  }
}

void Player::follow_word(Time at, const Value& answer) {
  const std::uint64_t known = outputs_.driven & ~(answer.unknown | answer.floating);
  if (known != 0) model_.wave_follower().follow_output(at, static_cast<std::uint16_t>(answer.high));
}

}  // namespace veriflash::replay
