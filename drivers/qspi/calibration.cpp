#include "drivers/qspi/calibration.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "drivers/qspi/regs.hpp"

namespace veriflash::qspi {
namespace {

class Probing {
 public:
  explicit Probing(Port& port) : port_(port) { port_.set_probing(true); }
  Probing(const Probing&) = delete;
  Probing& operator=(const Probing&) = delete;
  ~Probing() { port_.set_probing(false); }

 private:
  Port& port_;
};

// Data is valid once in each bit, so the first run of right answers is the only one.
Calibration scan_delays(Controller& controller, BusSettings bus, const Op& read,
                        std::span<const std::uint8_t> known) {
  std::vector<std::uint8_t> data(known.size());
  CaptureWindow window;
  const Probing probing(controller.port());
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

// The delay nearest the window's middle that keeps the setup and hold times. Data that reads right
// says nothing of those, so either the neighbouring delays must vouch for them, or the table.
std::optional<unsigned> choose_delay(CaptureWindow window, const AcTable& ac, Clock clock,
                                     unsigned divider) {
  const auto quarters = [&](Picoseconds time) { return clock.clocks(4 * time); };
  const std::int64_t period = divider + 1;
  const std::int64_t fall_to_zero = period / 2 * 4;
  const std::int64_t first = window.first;
  const std::int64_t last = first + window.points - 1;
  const auto keeps_both = [&](std::int64_t at, std::int64_t latest) {
    return (at - first >= quarters(ac.capture_setup) ||
            fall_to_zero + at >= quarters(ac.tV + ac.board_delay + ac.capture_setup)) &&
           std::max(latest, 4 * period - fall_to_zero) - at >= quarters(ac.capture_hold);
  };
  // Without a quadrature clock each odd delay repeats the even one before it.
  const bool may_be_pairs = first % 2 == 0 && last % 2 == 1;

  std::optional<unsigned> best;
  for (unsigned delay = window.first; delay <= last; ++delay) {
    if (!keeps_both(delay, last)) continue;
    if (may_be_pairs && !keeps_both(delay - delay % 2, last - 1)) continue;
    if (!best || delay <= window.middle()) best = delay;
  }
  return best;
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
    if (scan.window.points < std::max(least_points, 1U)) continue;
    if (const auto delay = choose_delay(scan.window, ac, clock, bus->divider)) {
      bus->capture = *delay;
      controller.configure(*bus);
      return scan;
    }
  }
  controller.configure(before);
  return result;
}

}  // namespace veriflash::qspi
