// HOLD# within one frame: whether it has paused the frame, and its checks.
#pragma once

#include <utility>

#include "core/text.hpp"
#include "spinand/frame.hpp"

namespace veriflash::spinand {

class HoldPin {
 public:
  bool held() const { return held_; }
  /// Gives whether that begins or ends a hold.
  bool set_held(bool held) { return std::exchange(held_, held) != held; }

  void on_edge(Checker& checker, Time sclk_rose, Time now, bool fell) {
    checker.require(fell ? Rule::tCHHL : Rule::tCHHH, sclk_rose, now);
    (fell ? fell_ : rose_) = now;
  }

  void on_sclk_rise(Checker& checker, Time now) {
    checker.require(Rule::tHD, std::exchange(fell_, Time::never()), now);
    checker.require(Rule::tHC, std::exchange(rose_, Time::never()), now);
    if (held_) ++held_clocks_;
  }

  /// CS# rose, and `low` is the level of HOLD#. True, after a finding, if the frame is lost.
  bool loses_frame(Context& context, const Frame& frame, Time now, bool low) const {
    if (frame.clocks() == 0) {
      if (held_clocks_ == 0) return false;
      std::vector<std::string> notes{"while QE is 0, SIO3 is HOLD#: drive it high, or pull it up"};
      if (!context.host_enable_visible) {
        notes.emplace_back("on a two-state simulator, a pin that floats reads as low");
      }
      context.checker.report(
          Rule::hold_low, now,
          format("HOLD# (SIO3) is low, so the chip ignored {} of the frame",
                 held_clocks_ == 1 ? "the one clock" : format("all {} clocks", held_clocks_)),
          std::move(notes));
      return true;
    }
    if (!held_ || !low) return false;
    // A read or a load that has had all its clocks loses nothing.
    const Command* command = frame.command();
    if (command != nullptr && command->exact_clocks() == 0 && held_clocks_ == 0) return false;
    context.checker.report(
        Rule::hold_low, now,
        format("CS# rose while HOLD# (SIO3) was low, which ends the frame after {} "
               "and discards its command",
               counted(frame.clocks(), "clock")));
    return true;
  }

 private:
  Time fell_ = Time::never();  ///< Until SCLK rises, as is the next.
  Time rose_ = Time::never();
  std::uint64_t held_clocks_ = 0;
  bool held_ = false;
};

}  // namespace veriflash::spinand
