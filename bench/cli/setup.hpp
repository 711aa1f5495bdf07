// The part, clock and options that `run`, `timing` and `regress` all take.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "core/geometry.hpp"
#include "harness/controller.hpp"

namespace veriflash::bench {

/// --part, --clock, --byte-mode and --set, followed by `more`.
std::vector<Parameter> setup_parameters(const std::string& clock_default,
                                        const std::vector<Parameter>& more);
inline const Parameter kWaveParameter{"--wave", "FILE", "Record the chip's pins, as .fst or .vcd"};
inline const Parameter kWaveControllerParameter{"--wave-controller", "",
                                                "Record the controller's signals too"};
inline const Parameter kEveryClockParameter{
    "--every-clock", "", "Simulate idle clock cycles too, instead of skipping them"};
inline const Parameter kReportParameter{"--report", "FILE", "Write a .json, .xml or .html report"};

struct BenchSetup {
  /// Refuses whatever can be refused without simulating.
  explicit BenchSetup(const Arguments& arguments);

  /// "MX30LF1G18AC behind vf_onfi_ctrl at 100 MHz"
  std::string title() const;

  Options chip;  ///< The settings, parsed.
  PartFile part;
  Geometry geometry;
  const Controller* controller = nullptr;
  RigOptions rig;  ///< With the controller's default clock, if none was given.
  std::string report;
};

/// Null if the program was built without one for the part's family.
const Controller* find_controller(const PartFile& part);
/// Checks the part and its options by making its model, which touches no file.
Geometry geometry_of(const PartFile& part, const Options& options = {});

std::string clock_text(std::uint32_t hz);    ///< "104 MHz"
std::string size_text(std::uint64_t bytes);  ///< "128 KiB", "2112 bytes"

}  // namespace veriflash::bench
