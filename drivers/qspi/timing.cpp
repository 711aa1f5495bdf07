#include "drivers/qspi/timing.hpp"

#include <algorithm>

#include "drivers/qspi/regs.hpp"

namespace veriflash::qspi {

using namespace qspi_regs;

std::uint32_t BusSettings::bus_register() const {
  return kBusDivider(divider) | kBusCapture(capture) | kBusMode3(mode3) | kBusWpN(wp_n);
}

std::uint32_t BusSettings::gaps_register() const {
  return kGapsCsSetup(cs_setup) | kGapsCsHold(cs_hold) | kGapsCsHigh(cs_high) |
         kGapsRelease(release) | kGapsSettle(settle);
}

std::optional<BusSettings> settings_for(const AcTable& ac, Clock clock, Picoseconds period) {
  bool fits = true;
  const auto clocks = [&](Picoseconds time, std::int64_t least, std::int64_t most) {
    const std::int64_t count = std::max(clock.clocks(time), least);
    fits = fits && count <= most;
    return static_cast<unsigned>(count);
  };
  const auto gap = [&](Picoseconds time, Field field) { return clocks(time, 2, field.max()); };

  BusSettings bus;
  // Lanes change at the falling edge, so setup and hold each have half a period.
  const Picoseconds least_half = std::max({ac.tWH, ac.tWL, ac.tSUDAT, ac.tHDDAT});
  bus.divider = clocks(std::max({period, ac.period, 2 * least_half}), 1, kBusDivider.max() + 1) - 1;
  // With an odd number of clocks, SCLK rises in the middle of one.
  bus.capture = bus.divider % 2 == 0 ? 2 : 0;

  // The rising edges lie half a period inside the frame's first and last periods.
  const Picoseconds half = sclk_period(bus, clock) / 2;
  bus.cs_setup = gap(ac.tSLCH - half, kGapsCsSetup);
  bus.cs_hold = gap(ac.tCHSH - half, kGapsCsHold);
  bus.cs_high = gap(ac.tCS, kGapsCsHigh);
  bus.release = gap(ac.tDIS + ac.board_delay, kGapsRelease);
  bus.settle = gap(std::max({ac.tWPS, ac.tWPH, ac.tSHCH, ac.tCHSL}), kGapsSettle);
  if (!fits) return std::nullopt;
  return bus;
}

Picoseconds uncalibrated_period(const AcTable& ac) {
  constexpr Picoseconds kSetupAtPads{5'000};
  return 2 * std::max(ac.tV + ac.board_delay + std::max(kSetupAtPads, ac.capture_setup),
                      ac.capture_hold);
}

}  // namespace veriflash::qspi
