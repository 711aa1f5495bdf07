// The base of every chip model: it turns calls into settled instants for a family's bus layer.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/answer.hpp"
#include "core/capture.hpp"
#include "core/context.hpp"
#include "core/instant.hpp"
#include "core/output_window.hpp"
#include "core/sparse_array.hpp"
#include "core/times.hpp"
#include "veriflash/pins.hpp"

namespace veriflash {

/// A piece of non-volatile state. Saved states hold stores by name, so a store's name and layout
/// never change; a store that a file lacks stays blank.
struct Store {
  std::string_view name;
  SparseArray* bytes;
};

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
class Model {
 public:
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  virtual ~Model() = default;

  /// A caller may skip deadlines: the outputs at `now` are right all the same.
  Outputs step(Time now, const Pins& pins) { return run(now, &pins).outputs(); }
  /// Lets time pass with the pins as they were.
  Outputs step(Time now) { return run(now, nullptr).outputs(); }
  /// Both steps, for the simulators: null `pins` are as they were. For speed a family overrides it
  /// with a flattened call of `run_as`, for which it befriends `Model` and lists its
  /// `kCommonInstants`.
  virtual Answer run(Time now, const Pins* pins);
  /// The host's register takes the bus, at the time of the last `step`.
  void sample() { capture_.sample(now_); }
  /// Judges the instant of the last `step` now, without waiting for a later one.
  void settle();
  /// Ends the run: settles, and judges what only the whole run shows.
  void finish();

  Time now() const { return now_; }
  const Pins& pins() const { return pending_; }
  Context& context() { return context_; }
  const Context& context() const { return context_; }
  Capture& capture() { return capture_; }
  const Handshake& handshake() const { return handshake_; }

  /// Asks for a step just after every change, so that findings and debug signals are not late.
  void set_prompt(bool prompt) { patience_ = prompt ? 1_ps : kPatience; }
  /// Whether `Observer::on_instant` is called, which costs time on every edge.
  void set_watched(bool watched);

  /// Where someone else drives a lane that this chip drives: the name of the chip that does it, or
  /// "" if it is the host. It is asked while the instant may still change.
  std::function<std::string(const Pins& pins, const Outputs& own)> other_chip;

  // The back door, by raw address (see Geometry). The caller has checked the range.
  /// The stored bytes, without injected flips.
  virtual void peek(std::uint64_t address, std::span<std::uint8_t> bytes) const = 0;
  /// Overwrites bytes, as if they had been programmed properly (with ECC, where the chip has it).
  virtual void poke(std::uint64_t address, std::span<const std::uint8_t> bytes) = 0;
  /// Whether a block is bad, from `Faults` or from a loaded state.
  virtual bool is_bad_block(std::uint32_t block) const { return context_.faults.is_bad(block); }
  /// Everything non-volatile. A state is loaded into these before the first `step`.
  virtual std::vector<Store> stores() = 0;
  /// Called before the first `step` (after a state is loaded, before an image is) and whenever
  /// faults are added: the place to write factory bad-block marks.
  virtual void faults_changed() {}

  virtual DebugState debug() const = 0;

  // For recorded waves, where the real chip's answers are known and are faster than ours.
  /// The ready pin rose at `now`. Call it after `step(now, ...)`: what was keeping the pin low
  /// ends.
  virtual void follow_ready(Time now) = 0;
  /// The chip answered `bus` on the read strobe or clock that is being answered. Call it once per
  /// word that the chip puts out, after a `step` and before the `step` with the edge that launches
  /// the next word or deselects. If the word completes a status that says "ready", the operation
  /// ends.
  virtual void follow_output(Time now, std::uint16_t bus) = 0;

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
  /// For bus-contention: the turn-off that is under way, if the read has ended.
  virtual std::optional<TurnOff> turn_off() const { return std::nullopt; }
  /// Whether the chip drives only because of the pins' first levels. Its host is then in reset.
  virtual bool host_in_reset() const { return false; }
  /// Logs what the family has been gathering into one operation, such as a run of NOR reads.
  virtual void flush_log() {}

  template <typename Bus>
  Answer run_as(Bus& bus, Time now, const Pins* pins);

 private:
  /// How long a change may wait to be judged, if nothing else happens.
  static constexpr Time kPatience = 1_us;

  struct Delayed {
    Time at;
    Outputs outputs;
  };

  static constexpr std::array<CommonInstant, 0> kCommonInstants{};

  Instant instant() const { return {now_, settled_, pending_, ~std::uint64_t{0}, changed_lanes_}; }
  std::uint16_t clashing_lanes() const { return pending_.bus_driven & shown_.driven; }
  template <typename Bus>
  void leave_instant(Bus& bus);
  template <typename Bus>
  Answer answer(const Bus& bus, const Pins* pins);
  // The rare cases, out of line.
  void prepare_to_leave(Time now);
  void visit_skipped_deadlines(Time now);
  void tell_observers() const;
  void commit_any();
  Answer preview_any() const;
  Answer answer_carefully(Answer answer);
  Outputs delay(Outputs at_chip);
  void check_contention();
  void report_contention(std::uint16_t lanes);

  Context context_;
  Capture capture_;
  Handshake handshake_;
  RuleId contention_rule_;
  std::uint16_t lanes_;
  bool delayed_;  ///< There is a board delay.
  Time now_;
  Time patience_ = kPatience;
  Pins settled_;   ///< The pins before `now_`.
  Pins pending_;   ///< The pins at `now_`, so far.
  Outputs shown_;  ///< The last answer, while `careful_`.
  std::uint16_t changed_lanes_ = 0;
  bool changed_ = false;
  bool started_ = false;
  std::uint16_t contending_ = 0;  ///< The lanes that both sides drove before `now_`.
  bool clash_excused_ = false;    ///< That clash has not been reported, since the host is in reset.
  std::string rival_;             ///< What `other_chip` has said at `now_`.
  bool rival_reported_ = false;   ///< Since the chip began to drive.
  bool watched_ = false;
  bool careful_ = true;            ///< There may be a board delay, a watcher or a clash.
  std::deque<Delayed> in_flight_;  ///< With a board delay: the outputs on their way to the host.
};

template <typename Bus>
Answer Model::run_as(Bus& bus, Time now, const Pins* pins) {
  if (now != now_) {
    if (careful_ || now < now_ || now >= Time::never()) [[unlikely]] {
      prepare_to_leave(now);
    }
    leave_instant(bus);
    now_ = now;
    capture_.advance(now);
  }
  bus.advance(now);
  Answer out = answer(bus, pins);
  if (careful_ || (pending_.bus_driven & out.driven()) != 0) [[unlikely]] {
    return answer_carefully(out);
  }
  if (changed_) out.next = earlier(out.next, now + patience_);
  return out;
}

template <typename Bus>
void Model::leave_instant(Bus& bus) {
  if (changed_) {
    const auto commit = [&](const Instant& common) { bus.commit(common); };
    if (!if_common<Bus::kCommonInstants>(instant(), commit)) commit_any();
    settled_ = pending_;
    changed_ = false;
  }
  if (careful_) [[unlikely]] {
    check_contention();
  }
}

template <typename Bus>
Answer Model::answer(const Bus& bus, const Pins* pins) {
  if (pins != nullptr) {
    const auto driven = static_cast<std::uint16_t>(pins->bus_driven & lanes_);
    const auto unknown = static_cast<std::uint16_t>(pins->bus_unknown & driven);
    pending_ = {pins->level & ~pins->unknown, pins->unknown,
                static_cast<std::uint16_t>(pins->bus & driven & ~unknown), driven, unknown};
    const unsigned values = (settled_.bus ^ pending_.bus) | (settled_.bus_unknown ^ unknown);
    const unsigned drivers = settled_.bus_driven ^ driven;
    changed_lanes_ = values | (drivers & context_.lanes_seen_floating);
    changed_ = settled_.level != pending_.level || settled_.unknown != pending_.unknown ||
               (values | drivers) != 0;
  }
  if (!changed_) return Answer::of(bus.preview({now_, settled_, settled_, 0, 0}));
  Answer out;
  const auto preview = [&](const Instant& common) { out = Answer::of(bus.preview(common)); };
  return if_common<Bus::kCommonInstants>(instant(), preview) ? out : preview_any();
}

}  // namespace veriflash
