// A parallel NOR chip at its pins.
#pragma once

#include "nor/device.hpp"
#include "nor/quiet_times.hpp"
#include "nor/read_port.hpp"
#include "nor/read_words.hpp"
#include "nor/write_port.hpp"

namespace veriflash::nor {

class Bus final : public Model, WaveFollower {
 public:
  Bus(Part part, const Setup& setup);

  Answer run(Time now, const Pins* pins) override;
  BackDoor& back_door() override { return device_; }
  WaveFollower& wave_follower() override { return *this; }
  DebugState debug() const override { return device_.debug(); }
  void follow_ready(Time now) override;
  void follow_output(Time now, std::uint16_t bus) override;

 private:
  friend Model;

  /// Writes by WE#, and reads by the address, 16 bits wide.
  static constexpr std::uint64_t kHigh = vcc.mask() | reset_n.mask() | byte_n.mask();
  static constexpr std::uint64_t kLow = ce_n.mask() | a9_hv.mask();
  static constexpr CommonInstant kCommonInstants[] = {
      {.high = kHigh | we_n.mask(), .low = kLow | oe_n.mask(), .free = a.mask()},
      {.high = kHigh | oe_n.mask(), .low = kLow, .falls = we_n.mask(), .free = a.mask()},
      {.high = kHigh | oe_n.mask(), .low = kLow, .rises = we_n.mask()}};

  void advance(Time now) override;
  Outputs preview(const Instant& instant) const override;
  void commit(const Instant& instant) override;
  void flush_log() override { device_.journal().flush(); }
  std::string explain(RuleId rule) const override;
  std::optional<TurnOff> turn_off() const override;
  bool host_in_reset() const override { return !read_words_.host_runs(); }

  Levels levels_of(const Pins& pins) const { return {pins, part_.bytes() - 1}; }
  /// `levels_`, but from the pins where that is the same, since a common instant has them constant.
  Levels levels_before(const Instant& instant) const {
    return instant.before.high(vcc) ? levels_of(instant.before) : levels_;
  }
  void commit_supplies(const Change& change);
  void commit_write(const Change& change);
  void check_levels(const Change& change);

  const Part part_;
  Device device_;
  OutputStage stage_;
  ReadPort read_port_;
  ReadWords read_words_;
  WritePort write_port_;
  QuietTimes quiet_times_;
  Levels levels_;
  bool ever_powered_ = false;
  bool unknown_reported_ = false;

  // The last status that a recorded chip gave, and the read that it answered.
  std::uint16_t last_poll_ = 0;
  std::uint64_t last_poll_read_ = 0;
};

}  // namespace veriflash::nor
