// Finds the fastest SCLK and the capture delay at which known data reads right.
#pragma once

#include <cstdint>
#include <span>

#include "drivers/qspi/controller.hpp"

namespace veriflash::qspi {

// A run of capture delays that all read right.
struct CaptureWindow {
  unsigned first = 0;
  unsigned points = 0;

  unsigned middle() const { return first + (points - 1) / 2; }
};

struct Calibration {
  Status status = Status::ok;
  CaptureWindow window;
};

// `read` must give `known` each time. Starts at the fastest SCLK that `ac` allows, and slows down
// until `least_points` delays in a row read right, and one of them keeps the table's capture_setup
// and capture_hold. The controller is left at the one nearest the middle; after a failure, as it
// was.
Calibration calibrate(Controller& controller, const AcTable& ac, const Op& read,
                      std::span<const std::uint8_t> known, unsigned least_points);

}  // namespace veriflash::qspi
