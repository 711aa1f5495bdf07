// The chip's drivers on SIO0 to SIO3: an output window that HOLD# can switch off for a while.
//
//   hold_n  ‾‾‾‾\____________/‾‾‾‾‾‾‾‾‾‾
//   sio     data |xxxxx>--------------< data
//             tHO^     ^tHZ           ^tLZ
#pragma once

#include <optional>

#include "core/output_window.hpp"
#include "spinand/part.hpp"

namespace veriflash::spinand {

/// A small value, so that `Bus::preview` can work on a copy.
class OutputStage {
 public:
  explicit OutputStage(Windows windows) : window_(windows) {}

  /// SCLK fell: the bits on `lanes` give way to `value`.
  void shift(Time now, const OutputTimes& times, std::uint16_t lanes, std::uint16_t value,
             bool defined) {
    window_.launch(now, lanes, value, now + times.tHO, now + times.tV, defined ? 0 : lanes);
  }

  void deselect(Time now, const OutputTimes& times) {
    window_.close(now + times.tHO, now + times.tDIS);
    if (now < resume_at_) resume_at_ = now + times.tDIS;
  }

  void begin_hold(Time now, const OutputTimes& times) {
    if (resume_at_ <= now) {
      invalid_at_ = now + (window_.ideal() ? times.tHZ : times.tHO);
      float_at_ = now + times.tHZ;
    }
    resume_at_ = Time::never();
  }

  void end_hold(Time now, const OutputTimes& times) {
    resume_at_ = window_.ideal() ? now : now + times.tLZ;
  }

  /// The turn-off that a hold or the end of the frame has begun.
  std::optional<TurnOff> turn_off(const OutputTimes& times) const {
    if (resume_at_ == Time::never()) return TurnOff{float_at_, times.tHZ, "tHZ", "the hold began"};
    if (window_.float_at() == Time::never()) return std::nullopt;
    return TurnOff{window_.float_at(), times.tDIS, "tDIS", "CS# rose"};
  }

  Outputs at(Time now) const {
    Outputs out = window_.at(now);
    if (resume_at_ <= now || out.driven == 0) return out;
    if (float_at_ <= now) return {.next = resume_at_};
    if (invalid_at_ <= now) {
      out.bus ^= out.driven & ~out.invalid;
      out.invalid = out.driven;
    }
    out.next = earlier(out.next, earlier(float_at_, resume_at_));
    if (now < invalid_at_) out.next = earlier(out.next, invalid_at_);
    return out;
  }

 private:
  OutputWindow window_;
  // The present or last hold.
  Time invalid_at_;
  Time float_at_;
  Time resume_at_;
};

}  // namespace veriflash::spinand
