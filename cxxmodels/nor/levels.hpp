// What the levels on the pins mean: Table 2-1.
#pragma once

#include <cstdint>

#include "core/model.hpp"

namespace veriflash::nor {

struct Levels {
  bool powered = false;
  bool in_reset = false;
  bool selected = false;
  bool reading = false;
  bool strobing = false;  ///< CE# and WE# are low: a write, unless OE# or RESET# is low too.
  bool byte_mode = false;
  bool identify = false;  ///< A9 is at Vhv.
  std::uint32_t address = 0;
  std::uint32_t address_unknown = 0;

  Levels() = default;

  /// `address_bits` are those that the chip has pins for.
  Levels(const Pins& pins, std::uint32_t address_bits)
      : powered(pins.high(vcc)),
        in_reset(powered && pins.low(reset_n)),
        selected(powered && pins.low(ce_n)),
        reading(selected && !in_reset && pins.low(oe_n) && pins.high(we_n)),
        strobing(selected && pins.low(we_n)),
        byte_mode(pins.low(byte_n)),
        identify(pins.high(a9_hv)),
        address(pins.get(a) << 1),
        address_unknown(static_cast<std::uint32_t>((pins.unknown & a.mask()) >> a.shift) << 1) {
    constexpr unsigned kAMinus1Lane = 15;
    constexpr std::uint32_t kA9 = 1U << 10;
    if (byte_mode) {
      address |= pins.bus >> kAMinus1Lane;
      address_unknown |= ((pins.bus_unknown | ~pins.bus_driven) >> kAMinus1Lane) & 1U;
    }
    if (identify) address_bits &= ~kA9;
    address &= address_bits;
    address_unknown &= address_bits;
  }
};

/// An instant, with the meaning of the pins before and after it.
struct Change {
  const Instant& pins;
  const Levels& was;
  const Levels& is;

  Time at() const { return pins.at; }
  /// The levels that come with the power are no edges.
  bool fell(Pin pin) const { return was.powered && pins.fell(pin); }
  bool rose(Pin pin) const { return was.powered && pins.rose(pin); }
  /// The address bits that changed, to or from X included.
  std::uint32_t moved_bits() const {
    return (was.address ^ is.address) | (was.address_unknown ^ is.address_unknown);
  }
  bool read_began() const { return is.reading && !was.reading; }
  bool read_ended() const { return was.reading && !is.reading; }
};

}  // namespace veriflash::nor
