// From a chip's AC table to the controller's cycle counts.
#pragma once

#include <chrono>
#include <cstdint>

#include "drivers/clock.hpp"

namespace veriflash::onfi {

using veriflash::Picoseconds;

/// The rows of a datasheet's AC table that bear on a host.
struct AcTable {
  Picoseconds tCLS, tALS, tCLH, tALH, tCS, tCH, tDS, tDH, tWP, tWH, tWC, tRP, tREH, tRC;
  Picoseconds tADL, tWHR, tRHW, tAR, tCLR, tRR, tIR, tWW;
  Picoseconds tREA, tCEA, tOH, tRLOH, tRHZ, tWB;
  Picoseconds tCCS;  ///< May be 0: the driver takes the parameter page's if that is longer.
};

constexpr unsigned kFastestMode = 5;

/// An asynchronous timing mode of ONFI 1.0.
AcTable timing_mode(unsigned mode);

/// How much later than at the chip its outputs reach the controller's registers: the way out and
/// the way back, pads included. Add those registers' setup time to `most`, and take their hold
/// time from `least`, which may then be negative.
struct BoardDelay {
  Picoseconds least{};
  Picoseconds most{};
};

/// The fields of the registers PULSE, TURN, SETUP and SAMPLE, in clocks.
struct Counts {
  unsigned wp, wh, rp, reh;
  unsigned whr, rhw, adl, wb;
  unsigned cs, ww, rr;
  unsigned capture, rb;

  std::uint32_t pulse() const;
  std::uint32_t turn() const;
  std::uint32_t setup() const;
  std::uint32_t sample() const;

  bool operator==(const Counts&) const = default;
};

/// Data and R/B# are sampled at least this far inside their windows.
constexpr Picoseconds kCaptureMargin{250};

/// The shortest cycles that keep `ac`. Throws Failure if a count does not fit its register.
Counts counts_for(const AcTable& ac, BoardDelay board, std::uint32_t clock_hz);

}  // namespace veriflash::onfi
