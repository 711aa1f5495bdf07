// The base of every chip model: it turns calls into settled instants for a family's bus layer.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "core/back_door.hpp"
#include "core/board_delay.hpp"
#include "core/capture.hpp"
#include "core/contention.hpp"
#include "core/context.hpp"
#include "core/fast_path.hpp"
#include "core/waves.hpp"

namespace veriflash {

/// What the shells' debug signals show.
struct DebugState {
  std::uint8_t command = 0;   ///< The last opcode.
  std::uint32_t address = 0;  ///< As in `Operation`.
  std::uint8_t state = 0;     ///< An index into `Family::states`.
  bool busy = false;          ///< From the edge that starts an operation, not from R/B#.

  bool operator==(const DebugState&) const = default;
};

/// A simulator may hand over one instant's changes in several calls, in any order, and may take
/// some back. So a family sees an instant twice: in `preview`, perhaps many times, while it may
/// still change, and in `commit`, once, when time has moved on.
class Model : protected Contention::Driver {
 public:
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  ~Model() override = default;

  /// A caller may skip deadlines: the outputs at `now` are right all the same.
  Outputs step(Time now, const Pins& pins) { return run(now, &pins).outputs(); }
  /// Lets time pass with the pins as they were.
  Outputs step(Time now) { return run(now, nullptr).outputs(); }
  /// Both steps, for the simulators: null `pins` are as they were. A family overrides it only for
  /// speed; see fast_path.hpp.
  virtual Answer run(Time now, const Pins* pins);
  /// The host's register takes the bus, at the time of the last `step`.
  void sample() { capture_.sample(now_); }
  /// Commits the instant of the last `step` now, without waiting for a later one.
  void settle();
  /// Ends the run: settles, and checks what only the whole run shows.
  void finish();

  /// Asks for a step just after every change, so that findings and debug signals are not late.
  void commit_promptly() { commit_within_ = 1_ps; }
  /// From now on `Observer::on_instant` is called, which costs time on every edge.
  void observe_pins();

  Time now() const { return now_; }
  const Pins& pins() const { return pending_; }
  Context& context() { return context_; }
  const Context& context() const { return context_; }
  Capture& capture() { return capture_; }
  Contention& contention() { return contention_; }
  const Handshake& handshake() const { return handshake_; }

  virtual BackDoor& back_door() = 0;
  virtual WaveFollower& wave_follower() = 0;
  virtual DebugState debug() const = 0;

 protected:
  Model(const Setup& setup, std::span<const RuleInfo> rules, const Geometry& geometry,
        const Handshake& handshake);

  /// Does what falls due up to and including `now`, each thing at its own time.
  virtual void advance(Time now) = 0;
  /// The outputs at `instant.at` if the instant stays as it is; it may hold no change at all.
  /// `next` must not be later than the first change of outputs, be it one that is under way or one
  /// that committing this instant could start. Too early costs only a wake-up.
  virtual Outputs preview(const Instant& instant) const = 0;
  /// Checks and obeys an instant in which a pin changed. `advance(instant.at)` came before it.
  /// At the first one, every pin of `before` is unknown.
  virtual void commit(const Instant& instant) = 0;
  /// More about a rule that has just been broken; see `Checker::explain`. For bus-contention it
  /// is a note of its own, which says why the chip is driving.
  virtual std::string explain(RuleId /*rule*/) const { return {}; }
  /// Logs what the family has been gathering into one operation, such as a run of NOR reads.
  virtual void flush_log() {}

  /// `run`, with this object as a `Bus`.
  template <typename Bus>
  Answer run_as(Bus& bus, Time now, const Pins* pins);

 private:
  static constexpr NoCommonInstants kCommonInstants{};

  Instant instant() const { return {now_, settled_, pending_, kAllPins, changed_lanes_}; }
  void take_pins(const Pins& pins);
  template <typename Bus>
  void commit_instant(Bus& bus);
  template <typename Bus>
  Answer preview_instant(const Bus& bus) const;
  void commit_general();
  Answer preview_general() const;

  // The full path, which a step takes if there is a board delay, an observer or contention.
  void before_leaving(Time next);
  void tell_observers() const;
  Answer pass_to_host(Answer at_chip);

  Context context_;
  Capture capture_;
  Contention contention_;
  BoardDelay board_;
  Handshake handshake_;
  std::uint16_t lanes_;  ///< Those that the chip has.

  Time now_;
  Time commit_within_ = 1_us;  ///< How long a change may wait for a later step.
  Pins settled_;               ///< The pins before `now_`.
  Pins pending_;               ///< The pins at `now_`, so far.
  std::uint16_t changed_lanes_ = 0;
  bool changed_ = false;
  bool started_ = false;  ///< An instant has been committed.
  bool observed_ = false;
  bool on_full_path_ = true;
  Outputs at_host_;  ///< The last answer of the full path.
};

template <typename Bus>
Answer Model::run_as(Bus& bus, Time now, const Pins* pins) {
  if (now != now_) {
    if (on_full_path_ || now < now_ || now >= Time::never()) [[unlikely]] {
      before_leaving(now);
    }
    commit_instant(bus);
    now_ = now;
    capture_.advance(now);
  }
  bus.advance(now);
  if (pins != nullptr) take_pins(*pins);
  Answer answer = preview_instant(bus);
  if (on_full_path_ || (pending_.bus_driven & answer.driven()) != 0) [[unlikely]] {
    return pass_to_host(answer);
  }
  if (changed_) answer.next = earlier(answer.next, now + commit_within_);
  return answer;
}

inline void Model::take_pins(const Pins& pins) {
  const auto driven = static_cast<std::uint16_t>(pins.bus_driven & lanes_);
  const auto unknown = static_cast<std::uint16_t>(pins.bus_unknown & driven);
  pending_ = {pins.level & ~pins.unknown, pins.unknown,
              static_cast<std::uint16_t>(pins.bus & driven & ~unknown), driven, unknown};
  const unsigned values = (settled_.bus ^ pending_.bus) | (settled_.bus_unknown ^ unknown);
  const unsigned drivers = settled_.bus_driven ^ driven;
  changed_lanes_ = values | (drivers & context_.lanes_seen_floating);
  changed_ = settled_.level != pending_.level || settled_.unknown != pending_.unknown ||
             (values | drivers) != 0;
}

template <typename Bus>
void Model::commit_instant(Bus& bus) {
  if (changed_) {
    const auto commit = [&](const Instant& common) { bus.commit(common); };
    if (!if_common<Bus::kCommonInstants>(instant(), commit)) commit_general();
    settled_ = pending_;
    changed_ = false;
  }
  if (on_full_path_) [[unlikely]] {
    contention_.commit(now_, *this);
  }
}

template <typename Bus>
Answer Model::preview_instant(const Bus& bus) const {
  if (!changed_) return Answer::of(bus.preview({now_, settled_, settled_, 0, 0}));
  Answer answer;
  const auto preview = [&](const Instant& common) { answer = Answer::of(bus.preview(common)); };
  return if_common<Bus::kCommonInstants>(instant(), preview) ? answer : preview_general();
}

}  // namespace veriflash
