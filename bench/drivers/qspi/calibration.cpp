#include "drivers/qspi/calibration.hpp"

#include <algorithm>
#include <vector>

#include "drivers/qspi/regs.hpp"

namespace veriflash::qspi {
namespace {

// Data is valid once in each bit, so the first run of right answers is the only one.
Calibration scan_delays(Controller& controller, BusSettings bus, const Op& read,
                        std::span<const std::uint8_t> known) {
  std::vector<std::uint8_t> data(known.size());
  CaptureWindow window;
  for (bus.capture = 0; bus.capture <= qspi_regs::kBusCapture.max(); ++bus.capture) {
    controller.configure(bus);
    if (const Status status = controller.read(read, data); status != Status::ok) return {status};
    if (std::ranges::equal(data, known)) {
      if (window.points++ == 0) window.first = bus.capture;
    } else if (window.points != 0) {
      break;
    }
  }
  return {Status::ok, window};
}

}  // namespace

Calibration calibrate(Controller& controller, const AcTable& ac, const Op& read,
                      std::span<const std::uint8_t> known, unsigned least_points) {
  const BusSettings before = controller.bus();
  const Clock clock = controller.clock();
  Calibration result{Status::no_capture_point};

  // Steps grow with the period, or a very slow board would take hundreds of scans.
  const auto slower = [&](unsigned divider) {
    const unsigned next = std::max(divider + 1, std::min(divider + divider / 4, before.divider));
    return settings_for(ac, clock, clock.time(next + 1));
  };
  for (auto bus = settings_for(ac, clock); bus && bus->divider <= before.divider;
       bus = slower(bus->divider)) {
    bus->mode3 = before.mode3;
    bus->wp_n = before.wp_n;
    const Calibration scan = scan_delays(controller, *bus, read, known);
    if (scan.status != Status::ok) {
      result = scan;
      break;
    }
    if (scan.window.points >= std::max(least_points, 1U)) {
      bus->capture = scan.window.middle();
      controller.configure(*bus);
      return scan;
    }
  }
  controller.configure(before);
  return result;
}

}  // namespace veriflash::qspi
