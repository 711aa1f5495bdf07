// The pin changes of one instant.
#pragma once

#include <cstdint>

#include "veriflash/pins.hpp"

namespace veriflash {

constexpr std::uint64_t kAllPins = ~std::uint64_t{0};

/// All pin changes of one instant. The first levels, and changes to or from X, are no edges.
/// Unknown pins, and lanes that the host does not drive, read as 0.
struct Instant {
  Time at;
  const Pins& before;
  const Pins& after;
  std::uint64_t changing_pins = kAllPins;  ///< No other pin has changed.
  /// The lanes on which the host changed its value, began to drive or let go.
  std::uint16_t changed_lanes = (before.bus ^ after.bus) | (before.bus_driven ^ after.bus_driven) |
                                (before.bus_unknown ^ after.bus_unknown);

  bool rose(Pin pin) const { return may_change(pin) && before.low(pin) && after.high(pin); }
  bool fell(Pin pin) const { return may_change(pin) && before.high(pin) && after.low(pin); }
  /// Unlike an edge, this includes a change to or from X.
  bool changed(Pin pin) const {
    return may_change(pin) &&
           (((before.level ^ after.level) | (before.unknown ^ after.unknown)) & pin.mask()) != 0;
  }
  /// Time has moved, and no pin.
  bool still() const { return &before == &after; }

 private:
  bool may_change(Pin pin) const { return (changing_pins & pin.mask()) != 0; }
};

}  // namespace veriflash
