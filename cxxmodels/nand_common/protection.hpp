// Feature A0h: which blocks the BP, Invert and Complementary bits lock.
#pragma once

#include <algorithm>
#include <cstdint>

namespace veriflash::nand_common {

constexpr std::uint8_t kSolidProtection = 0x01;
constexpr std::uint8_t kComplementary = 0x02;
constexpr std::uint8_t kInvert = 0x04;
constexpr std::uint8_t kAllLocked = 0x38;  ///< BP2 to BP0, and the value at power-on.
constexpr std::uint8_t kProtectionBits = 0x3F;

/// The datasheets' table "Definition of Protection Bits", for a chip of `blocks` blocks.
constexpr bool block_locked(std::uint8_t feature, std::uint32_t block, std::uint32_t blocks) {
  const unsigned bp = (feature & kAllLocked) >> 3;
  const bool complementary = (feature & kComplementary) != 0;
  if (bp == 0 || bp == 7) return bp == 7;
  if (bp == 6 && complementary) return block == 0;
  const std::uint32_t share = std::max(blocks >> (7 - bp), 1U);  // 1/64 to 1/2
  const bool inside = (feature & kInvert) != 0 ? block < share : block >= blocks - share;
  return inside != complementary;
}

}  // namespace veriflash::nand_common
