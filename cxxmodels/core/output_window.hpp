// When a chip's data bus is driven, and when what it carries is valid.
//
//   bus  ----< xxxx |  held  | xxxx | coming | xxxx >----
//                   held_until^     ^valid_from     ^float_at
//                                            ^valid_until
#pragma once

#include <cstdint>
#include <string_view>

#include "core/nets.hpp"
#include "core/options.hpp"
#include "core/times.hpp"
#include "veriflash/pins.hpp"

namespace veriflash {

/// The time that a chip takes to let go of the bus.
struct TurnOff {
  Time float_at;
  Time length;
  std::string_view row;    ///< "tRHZ"
  std::string_view cause;  ///< "RE# rose"
};

/// A small value, so that `Model::preview` can work on a copy.
class OutputWindow {
 public:
  /// Ideal windows show a word from its launch until the next one, or until the bus floats.
  explicit OutputWindow(Windows windows = Windows::datasheet) : ideal_(windows == Windows::ideal) {}

  /// Drives `lanes` from `now` on. Data that is valid now stays so until `hold_until` at the
  /// latest; `value` is valid from `valid_from`, but for its `undefined` lanes.
  void launch(Time now, std::uint16_t lanes, std::uint16_t value, Time hold_until, Time valid_from,
              std::uint16_t undefined = 0) {
    if (ideal_) {
      valid_from = now;
    } else if (now < float_at_ && now < coming_.until && coming_.from < hold_until) {
      held_ = coming_;
      held_.until = hold_until;
    } else {
      held_.until = earlier(held_.until, hold_until);
    }
    coming_ = {value, undefined, valid_from, Time::never()};
    lanes_ = lanes;
    float_at_ = Time::never();
  }

  /// The data stops being valid at `valid_until` and the lanes float at `float_at`, unless an
  /// earlier end is set already.
  void close(Time valid_until, Time float_at) {
    if (ideal_) valid_until = float_at;
    held_.until = earlier(held_.until, valid_until);
    coming_.until = earlier(coming_.until, valid_until);
    float_at_ = earlier(float_at_, float_at);
  }

  /// The host begins a write before the chip has let go. On shared wires the chip must not hide
  /// what is written, so from `now` on it drives what loses against any other driver.
  void give_way(Time now, Nets nets) {
    held_.until = earlier(held_.until, now);
    coming_.until = earlier(coming_.until, now);
    if (nets == Nets::two_state) coming_.value = 0xFFFF;  // Its complement shows.
    if (nets == Nets::four_state) float_at_ = earlier(float_at_, now);
  }

  /// Changes the value and leaves its times, as a live status register does.
  void update(std::uint16_t value, std::uint16_t undefined = 0) {
    coming_.value = value;
    coming_.undefined = undefined;
  }

  bool ideal() const { return ideal_; }
  bool driving(Time now) const { return now < float_at_; }
  /// Never, while a read goes on.
  Time float_at() const { return float_at_; }

  /// The bus at `now`, and in `next` the time of its next change.
  Outputs at(Time now) const {
    if (!driving(now)) return {};
    const bool old = now < held_.until && now < coming_.from && held_.from < held_.until;
    return old ? show(held_, now, earlier(float_at_, coming_.from)) : show(coming_, now, float_at_);
  }

 private:
  struct Word {
    std::uint16_t value = 0;
    std::uint16_t undefined = 0;
    Time from;
    Time until;
  };

  Outputs show(const Word& word, Time now, Time next) const {
    std::uint16_t invalid = lanes_;
    if (now < word.until) {
      const bool valid = word.from <= now;
      if (valid) invalid &= word.undefined;
      next = valid ? earlier(next, word.until) : earlier(next, word.from);
    }
    return {static_cast<std::uint16_t>(lanes_ & (word.value ^ invalid)), lanes_, invalid, true,
            next};
  }

  Word held_;
  Word coming_;
  std::uint16_t lanes_ = 0;
  bool ideal_;
  Time float_at_;
};

}  // namespace veriflash
