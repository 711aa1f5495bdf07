// Write cycles: setup and hold times, and what a WE# edge latches.
#pragma once

#include "nand/decoder.hpp"
#include "nand/read_port.hpp"

namespace veriflash::nand {

constexpr std::uint16_t kLowLanes = 0x00FF, kHighLanes = 0xFF00;

class WritePort {
 public:
  WritePort(Context& context, const AcTable& ac, std::uint16_t lanes, Decoder& decoder,
            ReadPort& read_port);

  void reset() { marks_ = {}; }
  /// The pins with a setup time of 0, whose new level a WE# edge at the same instant takes.
  std::uint64_t zero_setup_pins() const { return zero_setup_pins_; }
  bool we_low() const { return marks_.we_fell != Time::never(); }

  // A change ends the pin's hold time and starts its setup time.
  void on_cle_change(Time now);
  void on_ale_change(Time now);
  void on_ce_change(const Instant& instant);
  void on_io_change(std::uint16_t lanes, Time now);
  void on_wp_change(Time now) { marks_.wp_changed = now; }
  void on_we_change(const Instant& instant) {
    marks_.we_fell = instant.fell(we_n) ? instant.at : Time::never();
  }

  void on_we_fall(const Instant& instant, const OutputStage& output);
  /// False if the cycle is not for this chip.
  bool on_we_rise(const Instant& instant);
  std::string explain(Rule rule) const;

 private:
  /// When things last happened. Never means not yet, or that the gap from it has been measured.
  struct Marks {
    Time ce_fell = Time::never();
    Time cle_changed = Time::never();
    Time ale_changed = Time::never();
    Time low_lanes_changed = Time::never();
    Time high_lanes_changed = Time::never();
    Time wp_changed = Time::never();
    Time we_fell = Time::never();  ///< While WE# is low, whoever is selected.
    std::uint16_t low_lanes = 0;   ///< Those that changed at `low_lanes_changed`,
    std::uint16_t high_lanes = 0;  ///< and at `high_lanes_changed`.
    // This chip's own last cycle.
    Time write_began = Time::never();
    Time write_ended = Time::never();
    // `write_ended`, until that pin changes.
    Time cle_held = Time::never();
    Time ale_held = Time::never();
    Time ce_held = Time::never();
    Time lanes_held = Time::never();
  };

  enum class Cycle { command, address, data, invalid };

  void check_write_start(Time fell);
  void check_write_protect_setup(Time fell, Time now);
  Cycle classify(const Pins& pins, Time now);
  void latch(const Pins& pins, Time fell, Time now);
  std::string last_latched() const;

  Context& context_;
  Checker& checker_ = context_.checker;
  const AcTable& ac_;
  Decoder& decoder_;
  ReadPort& read_port_;
  const std::uint16_t io_lanes_;
  const std::uint64_t zero_setup_pins_;

  Marks marks_;
  bool write_start_checked_ = false;
  std::uint16_t held_lanes_ = 0;
  std::uint16_t lanes_not_held_ = 0;  ///< Those of them that ended the last hold time.
  Cycle last_cycle_ = Cycle::invalid;
  std::uint16_t last_latched_ = 0;
};

}  // namespace veriflash::nand
