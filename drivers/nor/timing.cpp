#include "drivers/nor/timing.hpp"

#include <algorithm>

#include "drivers/nor/regs.hpp"

namespace veriflash::nor_driver {

using namespace nor_regs;

bool Counts::fit() const {
  const auto [least, most] = std::minmax({setup, access, page, release, pulse, hold});
  return least >= 1 && most - 1 <= kReadTimingAccess.max();
}

std::uint32_t Counts::read_timing() const {
  return kReadTimingSetup(setup - 1) | kReadTimingAccess(access - 1) | kReadTimingPage(page - 1) |
         kReadTimingFloat(release - 1);
}

std::uint32_t Counts::write_timing() const {
  return kWriteTimingPulse(pulse - 1) | kWriteTimingHold(hold - 1);
}

Counts counts_for(const AcTable& ac, std::uint32_t clock_hz) {
  const Clock clock{clock_hz};
  // A duty of the host may be met exactly. What the chip promises must have happened before.
  const auto at_least = [&](Picoseconds time) { return clock.clocks(time); };
  const auto after = [&](Picoseconds time) {
    return clock.clocks_within(time + ac.board_delay) + 1;
  };
  const auto longest = [](std::initializer_list<std::int64_t> clocks) {
    return static_cast<std::uint32_t>(std::clamp<std::int64_t>(std::max(clocks), 1, INT32_MAX));
  };

  Counts counts;
  counts.setup = longest({at_least(ac.Taso)});
  const std::int64_t setup = counts.setup;
  counts.access = longest(
      {after(ac.Taa) - setup, after(ac.Tce) - setup, at_least(ac.Trc) - setup, after(ac.Toe)});
  counts.page = longest({after(ac.Tpa)});
  counts.release = longest({after(ac.Tdf)});
  counts.pulse = longest({at_least(ac.Twp), at_least(ac.Tds) - setup});
  const std::int64_t pulse = counts.pulse;
  // Tsrw ends at the next address, so SETUP is no part of it.
  counts.hold = longest({at_least(ac.Twc) - setup - pulse, at_least(ac.Tah) - pulse,
                         at_least(std::max(ac.Twph, ac.Toeh)) - setup, at_least(ac.Tsrw)});
  return counts;
}

std::uint32_t clocks_per_microsecond(std::uint32_t clock_hz) { return Clock{clock_hz}.clocks(1us); }

}  // namespace veriflash::nor_driver
