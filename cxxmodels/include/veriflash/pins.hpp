// The pins of a chip: what the host puts on them, and what the chip answers.
#pragma once

#include <cstdint>

#include "veriflash/time.hpp"

namespace veriflash {

/// Names one input pin, or a vector of them, within `Pins`.
struct Pin {
  unsigned shift;
  unsigned width = 1;

  constexpr std::uint64_t mask() const { return ((std::uint64_t{1} << width) - 1) << shift; }
};

/// Everything that the host puts on a chip at one time.
struct Pins {
  std::uint64_t level = 0;        ///< The input pins, at the places that their `Pin`s name.
  std::uint64_t unknown = 0;      ///< The input pins that are X or floating.
  std::uint16_t bus = 0;          ///< The host's value on `io`, `sio` or `dq`.
  std::uint16_t bus_driven = 0;   ///< The lanes that the host drives.
  std::uint16_t bus_unknown = 0;  ///< The lanes that it drives with X.

  constexpr std::uint32_t get(Pin pin) const {
    return static_cast<std::uint32_t>((level & pin.mask()) >> pin.shift);
  }
  constexpr bool known(Pin pin) const { return (unknown & pin.mask()) == 0; }
  constexpr bool high(Pin pin) const { return (level & ~unknown & pin.mask()) != 0; }
  constexpr bool low(Pin pin) const { return ((level | unknown) & pin.mask()) == 0; }

  constexpr Pins& set(Pin pin, std::uint32_t value) {
    level = (level & ~pin.mask()) | ((std::uint64_t{value} << pin.shift) & pin.mask());
    unknown &= ~pin.mask();
    return *this;
  }
  /// Drives `lanes` of the data bus and lets go of the others.
  constexpr Pins& drive(std::uint16_t value, std::uint16_t lanes = 0xFFFF) {
    bus = value & lanes;
    bus_driven = lanes;
    bus_unknown = 0;
    return *this;
  }
  constexpr Pins& release() { return drive(0, 0); }
};

/// Everything that a chip puts out at one time.
struct Outputs {
  std::uint16_t bus = 0;      ///< Invalid lanes carry the complement of the right value.
  std::uint16_t driven = 0;   ///< The lanes that the chip drives.
  std::uint16_t invalid = 0;  ///< Those of them that hold no valid data.
  bool ready = true;          ///< R/B# or RY/BY#.
  Time next = Time::never();  ///< Step again at this time, even if no pin changes.
};

constexpr Pin vcc{0};

namespace nand {
constexpr Pin ce_n{1}, cle{2}, ale{3}, we_n{4}, re_n{5}, wp_n{6}, pt{7};

/// Powered, deselected and not write-protected.
constexpr Pins idle() {
  return Pins{vcc.mask() | ce_n.mask() | we_n.mask() | re_n.mask() | wp_n.mask()};
}
}  // namespace nand

namespace spinand {
constexpr Pin cs_n{1}, sclk{2};

/// Powered and deselected, in SPI mode 0, with WP# and HOLD# (lanes 2 and 3) high.
constexpr Pins idle() { return Pins{vcc.mask() | cs_n.mask(), 0, 0xC, 0xC}; }
}  // namespace spinand

namespace nor {
constexpr Pin ce_n{1}, oe_n{2}, we_n{3}, reset_n{4}, wp_n{5}, byte_n{6}, acc_hv{7}, a9_hv{8};
constexpr Pin a{9, 25};

/// Powered, deselected, out of reset and in word mode.
constexpr Pins idle() {
  return Pins{vcc.mask() | ce_n.mask() | oe_n.mask() | we_n.mask() | reset_n.mask() | wp_n.mask() |
              byte_n.mask()};
}
}  // namespace nor

}  // namespace veriflash
