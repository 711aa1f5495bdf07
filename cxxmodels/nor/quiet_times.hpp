// The times in which a host must not access the chip: after power-up, around RESET#, and into
// and out of deep power down. Each is measured once, at the first access after it began.
#pragma once

#include <algorithm>
#include <utility>

#include "nor/engine.hpp"
#include "nor/rules.hpp"

namespace veriflash::nor {

class QuietTimes {
 public:
  QuietTimes(Checker& checker, const Engine& engine) : checker_(checker), engine_(engine) {}

  /// `since` is never for a chip whose power-up is over.
  void power_on(Time since) {
    waits_ = {.powered = since, .any = true};
    pulse_began_ = Time::never();
  }
  void reset_fell(Time now, bool busy) {
    pulse_began_ = now;
    pulse_rule_ = busy ? Rule::Trp1 : Rule::Trp2;
    (busy ? waits_.busy_reset : waits_.idle_reset) = now;
    waits_.slept = Time::never();
    waits_.any = true;
  }
  void reset_rose(Time now) {
    checker_.require(pulse_rule_, std::exchange(pulse_began_, Time::never()), now);
    waits_.reset_rose = now;
    waits_.any = true;
  }
  void set_asleep(bool asleep, Time now) {
    (asleep ? waits_.slept : waits_.woke) = now;
    waits_.any = true;
  }

  void selected(Time now) { measure(Rule::Tvcs, waits_.powered, now); }
  /// Figure 13: the high voltage waits for Tvcs as an access does.
  void acc_rose(Time now) {
    measuring_acc_ = true;
    measure(Rule::Tvcs, waits_.powered, now);
    measuring_acc_ = false;
  }
  const char* explain_power_up() const {
    return measuring_acc_ ? "and WP#/ACC going to high voltage counts as an access" : "";
  }
  void read_began(Time now) {
    if (!waits_.any) return;
    measure(Rule::Trh, waits_.reset_rose, now);
    access(now, Rule::Trb1, waits_.before_read);
  }
  void write_began(Time now) {
    if (waits_.any) access(now, Rule::Trb2, waits_.before_write);
  }

 private:
  struct Waits {
    Time powered = Time::never();
    Time busy_reset = Time::never();
    Time idle_reset = Time::never();
    Time reset_rose = Time::never();
    Time before_read = Time::never();  ///< When RY/BY# rose after `busy_reset`.
    Time before_write = Time::never();
    Time slept = Time::never();
    Time woke = Time::never();
    bool any = false;  ///< Keeps all this off the path of an ordinary cycle.
  };

  void measure(Rule rule, Time& since, Time now) {
    checker_.require(rule, std::exchange(since, Time::never()), now);
  }

  void access(Time now, Rule recovery_rule, Time& ready_rose) {
    measure(Rule::Tvcs, waits_.powered, now);
    measure(Rule::Tready2, waits_.idle_reset, now);
    measure(Rule::tDP, waits_.slept, now);
    measure(Rule::tRDP, waits_.woke, now);
    const Time reset = std::exchange(waits_.busy_reset, Time::never());
    if (reset != Time::never() && !engine_.hung()) {
      // RY/BY# shows the end of this wait, so a host that follows the pin is right.
      checker_.require(Rule::Tready1, reset, now, engine_.recovered_at() - reset);
      if (now >= engine_.recovered_at()) {
        waits_.before_read = waits_.before_write = engine_.recovered_at();
      }
    }
    measure(recovery_rule, ready_rose, now);
    waits_.any =
        std::min({waits_.reset_rose, waits_.before_read, waits_.before_write}) != Time::never();
  }

  Checker& checker_;
  const Engine& engine_;
  Waits waits_;
  Time pulse_began_ = Time::never();
  Rule pulse_rule_ = Rule::Trp2;
  bool measuring_acc_ = false;
};

}  // namespace veriflash::nor
