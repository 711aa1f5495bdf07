// Turns CE# and WE# into write cycles, and checks them against the AC table.
//
//   CE#, WE#  ‾‾‾\______/‾‾‾   a write lasts while both are low:
//   address   ===X=====X====   the later fall latches the address,
//   data      ======X====X==   and the earlier rise the data
//
// Only at its end is a pulse known to be no glitch, so that is when all of it is checked.
#pragma once

#include <optional>

#include "nor/decoder.hpp"
#include "nor/levels.hpp"

namespace veriflash::nor {

class WritePort {
 public:
  WritePort(Context& context, const Limits& limits, const Decoder& decoder)
      : context_(context), checker_(context.checker), limits_(limits), decoder_(decoder) {}

  enum class Result {
    nothing,
    began,
    ignored,    ///< The pulse is over, and was no write.
    corrupted,  ///< It was a write, with X on a pin that matters.
    written     ///< `cycle()` is complete.
  };

  Result commit(const Change& change);

  /// The last complete write.
  const Cycle& cycle() const { return last_; }
  /// The write that `change` would complete.
  std::optional<Cycle> ending(const Change& change) const {
    if (!open_ || change.is.strobing) return std::nullopt;
    const bool byte_mode = change.was.byte_mode;
    const std::uint16_t data = change.pins.before.bus & (byte_mode ? kLowLanes : kAllLanes);
    return Cycle{pulse_.began, change.at(), pulse_.address & (byte_mode ? ~0U : ~1U), data,
                 byte_mode};
  }
  /// What the write that a timing rule has just measured from was.
  std::string explain(Rule rule) const;

 private:
  struct Pulse {
    Time began;
    bool by_ce = false;
    bool in_reset = false;
    bool oe_was_high = false;
    std::uint32_t address = 0;
    std::uint32_t address_unknown = 0;
    Time address_valid;  ///< When the address came,
    Time address_left;   ///< and when it went, if that was inside the pulse.
    Time oe_rose;        ///< Before the pulse, or late.
    Time oe_fell;        ///< Inside the pulse.
  };

  struct LaneChange {
    Time at = Time::never();
    std::uint16_t lanes = 0;
  };

  void begin(const Change& change);
  Result end(const Change& change);
  bool inhibited(const Change& change);
  void check_cycle_time();
  void check_start();
  void check_end(const Change& change, std::uint16_t lanes);
  bool known(const Change& change, std::uint32_t address_bits, std::uint16_t lanes);
  void watch_address(Time now);
  void watch_data(std::uint16_t lanes, Time now);
  void watch_oe(const Change& change);

  Context& context_;
  Checker& checker_;
  const Limits& limits_;
  const Decoder& decoder_;

  bool open_ = false;
  Pulse pulse_;
  Cycle last_;
  Cycle previous_;

  Time ce_fell_ = Time::never();
  Time last_selected_ = Time::never();  ///< The fall of CE# for the last write.
  Time we_fell_ = Time::never();
  Time oe_rose_ = Time::never();
  Time address_changed_ = Time::never();
  LaneChange data_change_;
  LaneChange low_change_;             ///< The last one of Q7..Q0.
  std::uint16_t measured_lanes_ = 0;  ///< Those whose setup or hold time was measured last.

  // The holds of the last write that have not been measured yet.
  bool address_held_ = false;
  bool ce_held_ = false;
  bool we_held_ = false;
  std::uint16_t lanes_held_ = 0;
};

}  // namespace veriflash::nor
