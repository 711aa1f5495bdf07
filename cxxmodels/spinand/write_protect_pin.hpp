// The checks of WP#, which must be steady around a command whose outcome it decides.
#pragma once

#include <utility>

#include "core/model.hpp"
#include "core/text.hpp"
#include "spinand/rules.hpp"

namespace veriflash::spinand {

class WriteProtectPin {
 public:
  void on_select() {
    before_frame_ = changed_;
    within_frame_ = Time::never();
  }

  /// A lane changed at `now`; `toggled` if WP# did.
  void on_lanes_change(Checker& checker, Time now, bool toggled) {
    if (guarded_frame_ended_ != Time::never() && toggled) {
      checker.require(Rule::tWPH, std::exchange(guarded_frame_ended_, Time::never()), now);
    }
    changed_ = either(toggled, now, changed_);
    within_frame_ = either(toggled, now, within_frame_);
  }

  /// CS# rose after a command that WP# guards.
  void check_frame(Checker& checker, Time cs_fell, Time now) {
    checker.require(Rule::tWPS, before_frame_, cs_fell);
    guarded_frame_ended_ = now;
    if (within_frame_ == Time::never()) return;
    checker.report(Rule::wp_unstable, now,
                   "WP# (SIO2) changed during a write of register A0h while BPRWD is 1",
                   {"WP# changed at " + in_ns(within_frame_)});
  }

 private:
  Time changed_ = Time::never();
  Time before_frame_ = Time::never();  ///< The last change up to the fall of CS#.
  Time within_frame_ = Time::never();
  Time guarded_frame_ended_ = Time::never();  ///< Until WP# changes.
};

}  // namespace veriflash::spinand
