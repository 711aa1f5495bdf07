// When a chip's data bus is driven, and when what it carries is valid.
//
//   bus  ----< xxxx |  held  | xxxx | coming | xxxx >----
//                   held_until^     ^valid_from     ^float_at
//                                            ^valid_until
#pragma once

#include <cstdint>

#include "core/times.hpp"
#include "veriflash/pins.hpp"

namespace veriflash {

/// A small value, so that `Model::preview` can work on a copy.
class OutputWindow {
 public:
  /// Drives `lanes` from `now` on. Data that is valid now stays so until `hold_until` at the
  /// latest; `value` is valid from `valid_from`, but for its `undefined` lanes.
  void launch(Time now, std::uint16_t lanes, std::uint16_t value, Time hold_until, Time valid_from,
              std::uint16_t undefined = 0) {
    if (now < float_at_ && now < coming_.until && coming_.from < hold_until) {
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
    held_.until = earlier(held_.until, valid_until);
    coming_.until = earlier(coming_.until, valid_until);
    float_at_ = earlier(float_at_, float_at);
  }

  /// Changes the value and leaves its times, as a live status register does.
  void update(std::uint16_t value, std::uint16_t undefined = 0) {
    coming_.value = value;
    coming_.undefined = undefined;
  }

  bool driving(Time now) const { return now < float_at_; }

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
  Time float_at_;
};

}  // namespace veriflash
