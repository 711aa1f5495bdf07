// The model of a parallel NAND: power, and handing each instant to the ports and the output stage.
#pragma once

#include "nand/device.hpp"
#include "nand/write_port.hpp"

namespace veriflash::nand {

class Bus final : public Model, WaveFollower {
 public:
  Bus(Part part, const Setup& setup);

  Answer run(Time now, const Pins* pins) override;
  BackDoor& back_door() override { return device_; }
  WaveFollower& wave_follower() override { return *this; }
  DebugState debug() const override { return powered_ ? device_.debug() : DebugState{}; }
  void follow_ready(Time now) override { device_.engine().follow_ready(now); }
  void follow_output(Time now, std::uint16_t bus) override;

 private:
  friend Model;

  /// The edges of data cycles.
  static constexpr std::uint64_t kDataLow = ce_n.mask() | cle.mask() | ale.mask();
  static constexpr CommonInstant kCommonInstants[] = {
      {.high = vcc.mask() | re_n.mask(), .low = kDataLow, .falls = we_n.mask()},
      {.high = vcc.mask() | re_n.mask(), .low = kDataLow, .rises = we_n.mask()},
      {.high = vcc.mask() | we_n.mask(), .low = kDataLow, .falls = re_n.mask()},
      {.high = vcc.mask() | we_n.mask(), .low = kDataLow, .rises = re_n.mask()}};

  void advance(Time now) override { device_.engine().advance(now); }
  Outputs preview(const Instant& instant) const override;
  void commit(const Instant& instant) override;
  std::string explain(RuleId rule) const override {
    return write_port_.explain(static_cast<Rule>(rule.index));
  }
  std::optional<TurnOff> turn_off() const override { return output_.turn_off(); }
  void flush_log() override { device_.read_path().end_data_out(); }

  void drive_output(const Instant& instant, bool read_starts);
  void note_changes(const Instant& instant, std::uint64_t pins);
  void check_unknown_strobes(const Instant& instant);
  bool power_up_seen(const Instant& instant) const;
  bool waits_for_power_up(const Instant& instant) const;
  void switch_power(const Instant& instant);

  const Part part_;
  const AcTable ac_;
  const std::uint16_t io_lanes_;
  Device device_;
  OutputStage output_;
  ReadPort read_port_;
  WritePort write_port_;
  bool powered_ = false;
  bool ever_powered_ = false;
};

}  // namespace veriflash::nand
