// Holds a recorded wave against a part's rules.
#pragma once

#include <string>

#include "core/part_file.hpp"
#include "replay/wave_reader.hpp"
#include "replay/wiring.hpp"
#include "report/report.hpp"

namespace veriflash::replay {

struct Request {
  PartFile part;
  Options options;  ///< With the report and the log if they are wanted.
  /// Whether `options.busy` is the user's choice. If not, it is what the wave calls for.
  bool busy_given = false;
  Time resolution;
};

struct Outcome {
  DeviceReport report;
  std::string printed;       ///< The findings, as a live run prints them.
  std::uint64_t cycles = 0;  ///< Strobes or clocks while the chip was selected.
  Time begin;
  Time end;
  /// Why there is no verdict: the wave is damaged or holds no flash activity, and then no report
  /// file is written; or a file cannot be written. `report` has what was found before.
  std::string failure;
};

/// Throws Error for a bad part or option.
Outcome replay(WaveReader& wave, const Wiring& wiring, const Request& request);

}  // namespace veriflash::replay
