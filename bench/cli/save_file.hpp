// Makes a GTKWave save file from the views in waves/. They name the signals as `veriflash run`
// does; here they get the names that another wave has for them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "replay/wiring.hpp"

namespace veriflash::bench {

struct Marker {
  std::string name;
  Time time;
};

struct Focus {
  Time cursor;
  std::vector<Marker> markers;  ///< The window shows them all.
  Time least_span;              ///< And at least this much time.
};

/// The family's view, and below it that of a veriflash controller, if the wave holds one.
/// `unit_fs` is the unit of the wave's timescale, in which GTKWave counts.
std::string save_file_for(const replay::Wiring& wiring, std::span<const replay::Signal> signals,
                          const Focus& focus, std::uint64_t unit_fs);

}  // namespace veriflash::bench
