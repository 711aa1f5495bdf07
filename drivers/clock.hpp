// Between times and a controller's clocks.
#pragma once

#include <chrono>
#include <cstdint>
#include <ratio>

namespace veriflash {

using Picoseconds = std::chrono::duration<std::int64_t, std::pico>;

// Converts by the frequency, as a period in picoseconds would lose 208 MHz / 2 to rounding.
struct Clock {
  std::uint32_t hz = 0;

  // The fewest clocks that last as long as `time`, which may be negative.
  constexpr std::int64_t clocks(Picoseconds time) const {
    // time x hz / 10^12 in two steps, so that 64 bits hold it for half an hour.
    constexpr std::int64_t kMillion = 1'000'000;
    const auto millions = [](std::int64_t n) { return n / kMillion + (n % kMillion > 0 ? 1 : 0); };
    return millions(time.count() / kMillion * hz + millions(time.count() % kMillion * hz));
  }
  // The most clocks that last no longer than `time`.
  constexpr std::int64_t clocks_within(Picoseconds time) const { return -clocks(-time); }
  // Rounded down.
  constexpr Picoseconds time(unsigned clocks) const {
    return Picoseconds(std::chrono::seconds(clocks)) / hz;
  }
};

}  // namespace veriflash
