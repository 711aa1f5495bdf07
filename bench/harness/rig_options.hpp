// How one simulation is set up.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "harness/stalls.hpp"
#include "report/report.hpp"

namespace veriflash::bench {

constexpr std::uint32_t kSlowestClockHz = 10'000'000;
constexpr std::uint32_t kFastestClockHz = 400'000'000;

struct RigOptions {
  std::string part;
  std::uint32_t clock_hz = 100'000'000;
  std::vector<std::string> settings;  ///< The chip's options, each "key=value". The last one wins.
  Stalls stalls;
  bool byte_mode = false;  ///< For NOR.

  std::string wave;              ///< A .fst or .vcd file, or empty.
  bool wave_controller = false;  ///< Whether the wave holds more than the chip's pins.
  bool record = false;           ///< Whether the reports hold what the HTML report draws.
  bool skip_idle = true;
  /// If not 0, every register and every input of the top starts with a value drawn from this seed,
  /// as in silicon, so that one that lacks a reset shows.
  std::uint32_t scramble = 0;

  /// Takes the text of each finding. Without it nothing is printed.
  std::function<void(const std::string&)> print;
  /// Takes the chips' reports when the rig ends, even if an exception ends it.
  std::function<void(const Report&)> on_finish;
  /// Hears when the rig ended, which a caller cannot ask if opening the chip has failed.
  std::function<void(Time)> on_end;
};

}  // namespace veriflash::bench
