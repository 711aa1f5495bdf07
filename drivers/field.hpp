// A field of a 32-bit register.
#pragma once

#include <cstdint>

namespace veriflash {

struct Field {
  unsigned lsb;
  unsigned bits;

  // The largest value that the field holds.
  constexpr std::uint32_t max() const { return ~std::uint32_t{0} >> (32 - bits); }
  constexpr std::uint32_t mask() const { return max() << lsb; }
  // A register word with `value` in this field: kControlMode(3) | kControlEnable(1).
  constexpr std::uint32_t operator()(std::uint32_t value) const { return (value & max()) << lsb; }
  // This field's value in a register word.
  constexpr std::uint32_t get(std::uint32_t word) const { return word >> lsb & max(); }
};

}  // namespace veriflash
