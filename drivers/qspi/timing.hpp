// From a chip's AC table to the cycle counts of vf_qspi_ctrl.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "drivers/clock.hpp"

namespace veriflash::qspi {

using veriflash::Clock;
using veriflash::Picoseconds;

// A chip does not tell these. The defaults are slow enough for the serial NAND parts that we know.
struct AcTable {
  Picoseconds period{50'000};  // 1 / fC
  Picoseconds continuous_period{50'000};
  Picoseconds tWH{20'000}, tWL{20'000};
  Picoseconds tSUDAT{10'000}, tHDDAT{10'000};
  Picoseconds tSLCH{20'000}, tCHSH{20'000};
  Picoseconds tSHCH{20'000}, tCHSL{20'000};
  Picoseconds tCS{100'000};
  Picoseconds tWPS{100'000}, tWPH{100'000};
  Picoseconds tV{15'000}, tDIS{30'000};
  std::chrono::microseconds tVSL{5'000};
  std::chrono::microseconds tRST_read{10};  // Also follows a continuous read.
  // The most that pads and traces add to the way out and back.
  Picoseconds board_delay{10'000};
  // How long data must be valid before and after the capture point.
  Picoseconds capture_setup{}, capture_hold{};
};

// The fields of the BUS and GAPS registers. The defaults are their reset values.
struct BusSettings {
  unsigned divider = 255;
  unsigned capture = 0;
  bool mode3 = false;
  bool wp_n = false;
  unsigned cs_setup = 15;
  unsigned cs_hold = 15;
  unsigned cs_high = 255;
  unsigned release = 255;
  unsigned settle = 255;

  std::uint32_t bus_register() const;
  std::uint32_t gaps_register() const;
};

inline Picoseconds sclk_period(const BusSettings& bus, Clock clock) {
  return clock.time(bus.divider + 1);
}

// The smallest counts that meet `ac` with an SCLK period of at least `period`, capturing at the
// rising edge. Nothing if a count does not fit its field.
std::optional<BusSettings> settings_for(const AcTable& ac, Clock clock, Picoseconds period = {});

// An SCLK period so long that read data is steady around the rising edge, on any board.
Picoseconds uncalibrated_period(const AcTable& ac);

}  // namespace veriflash::qspi
