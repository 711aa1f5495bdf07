// From a chip's AC table and a clock to the controller's cycle counts.
#pragma once

#include <chrono>
#include <cstdint>

#include "drivers/clock.hpp"

namespace veriflash::nor_driver {

using veriflash::Picoseconds;
using namespace std::chrono_literals;

// CFI does not tell the speed grade. As it starts, the table is safe for the slowest one, on a
// board whose pads and traces take 20 ns. Limits of 0 are met by the shape of the bus cycles.
struct AcTable {
  Picoseconds Taa = 120ns, Tce = 120ns, Toe = 30ns, Tpa = 30ns, Tdf = 20ns, Trc = 120ns;
  Picoseconds Twc = 120ns, Twp = 35ns, Twph = 30ns, Tah = 45ns, Tds = 30ns;
  Picoseconds Taso = 15ns, Toeh = 10ns, Tsrw = 35ns;
  // From the controller's registers to the chip, and back, with the input register's setup time.
  Picoseconds board_delay = 20ns;
};

// In clocks: one more than the registers' fields.
struct Counts {
  std::uint32_t setup = 0, access = 0, page = 0, release = 0, pulse = 0, hold = 0;

  // Whether the fields can hold them.
  bool fit() const;
  std::uint32_t read_timing() const;
  std::uint32_t write_timing() const;
};

// The fewest clocks that meet the table.
Counts counts_for(const AcTable& ac, std::uint32_t clock_hz);

std::uint32_t clocks_per_microsecond(std::uint32_t clock_hz);

}  // namespace veriflash::nor_driver
