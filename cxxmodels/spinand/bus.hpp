// The bus layer: power, the edges of CS#, SCLK and SIO, and their AC checks.
#pragma once

#include <array>
#include <cstdint>

#include "core/model.hpp"
#include "spinand/device.hpp"
#include "spinand/frame.hpp"
#include "spinand/hold_pin.hpp"
#include "spinand/output_stage.hpp"
#include "spinand/part.hpp"
#include "spinand/rules.hpp"
#include "spinand/write_protect_pin.hpp"

namespace veriflash::spinand {

class Bus final : public Model, WaveFollower {
 public:
  Bus(Part part, const Setup& setup);

  Answer run(Time now, const Pins* pins) override;
  BackDoor& back_door() override { return device_.back_door(); }
  WaveFollower& wave_follower() override { return *this; }
  DebugState debug() const override { return device_.debug(); }
  /// There is no ready pin, but a shell's wave has dbg_busy.
  void follow_ready(Time now) override { device_.follow_ready(now); }
  void follow_output(Time now, std::uint16_t bus) override { frame_.follow_output(now, bus); }

 private:
  friend Model;

  /// The edges of SCLK in a frame.
  static constexpr CommonInstant kCommonInstants[] = {
      {.high = vcc.mask(), .low = cs_n.mask(), .rises = sclk.mask()},
      {.high = vcc.mask(), .low = cs_n.mask(), .falls = sclk.mask()}};

  /// When each thing last happened. Never: no rule measures from it.
  struct Marks {
    Time power_rose = Time::never();  ///< Until the first frame.
    Time cs_fell = Time::never();     ///< Until the first clock.
    Time cs_rose = Time::never();
    Time cs_rose_unclocked = Time::never();  ///< Until SCLK rises.
    Time idle_sclk_rose = Time::never();     ///< While CS# is high.
    Time sampled = Time::never();
    std::uint16_t sampled_lanes = 0;  ///< Until one of them changes.
    /// Any of the lowest one, two and four lanes.
    std::array<Time, 3> lanes_changed{Time::never(), Time::never(), Time::never()};
    /// The lanes that changed last, and the four as they were at the last change of the lowest two.
    std::uint16_t last_changed = 0;
    std::uint16_t last_changed_with_two = 0;
  };

  /// The same within one frame.
  struct FrameMarks {
    Time sclk_rose = Time::never();
    Time clocked = Time::never();    ///< The last rise of SCLK outside a hold,
    Time sclk_fell = Time::never();  ///< and the last fall.
    /// The opcode's shortest period that fC allows; the command may turn out to have a lower limit.
    Time shortest_from = Time::never();
    Time shortest = Time::never();
    Time word_valid = Time::never();  ///< Of the bits that are being put out.
    /// CS# was low from the start, so the host may be in reset: nothing counts before a whole
    /// opcode.
    bool tentative = false;
  };

  void advance(Time now) override { device_.advance(now); }
  Outputs preview(const Instant& instant) const override;
  void commit(const Instant& instant) override;
  std::string explain(RuleId rule) const override;
  std::optional<TurnOff> turn_off() const override { return stage_.turn_off(times_); }

  template <typename Bits>
  bool drive(const Instant& instant, OutputStage& stage, Bits bits) const;
  void follow_hold(Time now, bool held);
  bool held_after(const Instant& instant) const;
  bool hold_enabled() const;

  void on_power_rise(const Instant& instant);
  void on_power_fall(Time now);
  void while_deselected(const Instant& instant);
  void while_selected(const Instant& instant);
  void on_select(const Instant& instant);
  void on_deselect(const Instant& instant);
  void on_sclk_rise(const Instant& instant);
  void on_lanes_change(const Instant& instant, std::uint16_t lanes);
  void check_clock(Time now);
  void check_setup(Time now, std::uint16_t lanes);
  void on_opcode(Time now);
  void check_power_up(Time cs_fell);
  std::string explain_in_frame(RuleId rule) const;
  void report_unknown(Time now, std::string_view pin);

  const Part part_;
  const OutputTimes times_;
  Checker& checker_;
  Device device_;
  Frame frame_;
  OutputStage stage_;
  HoldPin hold_;
  WriteProtectPin wp_;
  Marks marks_;
  FrameMarks in_frame_;
  Time period_;  ///< The least that fC allows in this frame.
  Time power_fell_ = Time::never();
  bool ever_powered_ = false;
};

}  // namespace veriflash::spinand
