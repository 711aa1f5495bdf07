// Finds the times at which someone else drives the bus while the chip does.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "core/checker.hpp"
#include "core/output_window.hpp"

namespace veriflash {

class Contention {
 public:
  /// What a bus layer knows about why its chip drives.
  class Driver {
   public:
    virtual ~Driver() = default;
    /// The turn-off that is under way, if the read has ended.
    virtual std::optional<TurnOff> turn_off() const { return std::nullopt; }
    /// Whether the chip drives only because of the pins' first levels. Its host is then in reset.
    virtual bool host_in_reset() const { return false; }
  };

  Contention(Checker& checker, Time board_delay);

  /// Sees the bus while an instant may still change.
  void preview(const Pins& host, const Outputs& chip);
  /// Checks the bus as it was last seen, when that instant is over. One overlap gives one finding,
  /// however its lanes change.
  void commit(Time now, const Driver& driver);

  bool is_checked() const { return !checker_.tally(rule_).muted; }
  bool overlaps() const { return lanes_ != 0; }
  bool has_changed() const { return lanes_ != committed_lanes_; }
  /// While this holds, it need not see an instant in which no lane has two drivers.
  bool is_idle() const {
    return (lanes_ | committed_lanes_) == 0 && !other_chip_reported_ && other_chip_.empty();
  }

  /// Gives the name of the chip that drives against this one, or "" if the host does.
  std::function<std::string(const Pins& host, const Outputs& chip)> find_other_chip;

 private:
  void report_host(Time now, const Driver& driver);
  void report_other_chip(Time now);

  Checker& checker_;
  RuleId rule_;
  Time board_delay_;
  std::uint16_t lanes_ = 0;  ///< Those that have two drivers.
  std::uint16_t committed_lanes_ = 0;
  bool excused_ = false;  ///< The overlap has not been reported, since the host is in reset.
  std::string other_chip_;
  bool other_chip_reported_ = false;  ///< Since this chip began to drive.
};

}  // namespace veriflash
