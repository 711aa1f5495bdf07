// The pins of a parallel NAND: edges become cycles, AC limits are checked, outputs get their
// delays.
#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "core/model.hpp"
#include "core/output_window.hpp"
#include "nand/device.hpp"
#include "nand/part.hpp"

namespace veriflash::nand {

class Bus final : public Model, BackDoor, WaveFollower {
 public:
  Bus(Part part, const Setup& setup);

  Answer run(Time now, const Pins* pins) override;
  BackDoor& back_door() override { return *this; }
  WaveFollower& wave_follower() override { return *this; }
  void peek(std::uint64_t address, std::span<std::uint8_t> bytes) const override;
  void poke(std::uint64_t address, std::span<const std::uint8_t> bytes) override;
  bool is_bad_block(std::uint32_t block) const override;
  std::vector<Store> stores() override { return device_.stores(); }
  void faults_changed() override { device_.cells().array().faults_changed(); }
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

  static constexpr std::uint16_t kLowLanes = 0x00FF, kHighLanes = 0xFF00;

  /// When things last happened. Never means not yet, or that the gap from it has been measured.
  struct Marks {
    Time ce_fell = Time::never();
    Time ce_fell_unwritten = Time::never();
    Time deselected = Time::never();
    Time cle_changed = Time::never();
    Time ale_changed = Time::never();
    Time low_lanes_changed = Time::never();
    Time high_lanes_changed = Time::never();
    Time wp_changed = Time::never();
    Time cle_fell = Time::never();
    Time ale_fell = Time::never();
    Time released = Time::never();
    Time we_fell = Time::never();  ///< While WE# is low, whoever is selected.
    Time re_fell = Time::never();  ///< The same for RE#.
    std::uint16_t low_lanes = 0;   ///< Those that changed at `low_lanes_changed`,
    std::uint16_t high_lanes = 0;  ///< and at `high_lanes_changed`.
    // This chip's own last cycles.
    Time write_began = Time::never();
    Time write_ended = Time::never();
    Time write_unanswered = Time::never();  ///< `write_ended`, until the next read.
    Time read_began = Time::never();
    Time read_ended = Time::never();
    // `write_ended`, until that pin changes.
    Time cle_held = Time::never();
    Time ale_held = Time::never();
    Time ce_held = Time::never();
    Time lanes_held = Time::never();
    // A read that began too soon, until the host catches up. The gap is then negative.
    Time read_under_cle = Time::never();
    Time read_under_ale = Time::never();
    Time read_against_host = Time::never();
  };

  enum class Cycle { command, address, data, garbled };

  /// The chip's side of I/O. `preview` works on a copy.
  struct Driver {
    OutputWindow window;
    Word word;              ///< The last one launched.
    bool launched = false;  ///< RE# has stayed low since then.
    bool live = false;      ///< It is the status, and follows the chip until RE# or CE# rises.
  };

  static Time take(Time& mark) { return std::exchange(mark, Time::never()); }

  void advance(Time now) override { device_.engine().advance(now); }
  Outputs preview(const Instant& instant) const override;
  void commit(const Instant& instant) override;
  std::string explain(RuleId rule) const override;
  std::optional<TurnOff> turn_off() const override;
  void flush_log() override { device_.end_data_out(); }

  void check_unknown_strobes(const Instant& instant);
  bool witnesses_power_up(const Instant& instant) const;
  bool waits_for_power_up(const Instant& instant) const;
  void switch_power(const Instant& instant);

  bool enables_output(const Instant& instant) const;
  bool starts_read(const Instant& instant) const;
  bool moves_driver(const Instant& instant) const;
  void drive(const Instant& instant, Driver& driver) const;
  Bound access(const Instant& instant) const;
  void follow_words(const Instant& instant);
  void on_read(const Instant& instant);
  void on_read_end(Time now);

  // bus_writes.cpp
  void note_changes(const Instant& instant, std::uint64_t pins);
  void on_we_fall(const Instant& instant);
  void on_we_rise(const Instant& instant);
  void check_write_start(Time fell);
  void check_write_protect_setup(Time fell, Time now);
  Cycle classify(const Pins& pins, Time now);
  void latch(const Pins& pins, Time fell, Time now);
  std::string last_latched() const;

  const Part part_;
  const AcTable ac_;
  Checker& checker_;
  const std::uint16_t io_lanes_;
  /// The pins with a setup time of 0, whose new level a WE# edge at the same instant takes.
  const std::uint64_t sampled_late_;
  const bool gives_way_;
  Device device_;

  bool powered_ = false;
  bool ever_powered_ = false;
  Marks marks_;
  Driver driver_;
  bool write_start_checked_ = false;
  bool status_is_fresh_ = false;  ///< The last cycle read the status.
  std::uint16_t held_lanes_ = 0;
  std::uint16_t lanes_not_held_ = 0;  ///< Those of them that ended the last hold time.
  Cycle last_cycle_ = Cycle::garbled;
  std::uint16_t last_latched_ = 0;
};

}  // namespace veriflash::nand
