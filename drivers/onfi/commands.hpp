// The opcodes, feature addresses and status bits of parallel NAND.
#pragma once

#include <cstdint>

namespace veriflash::onfi {

enum Command : std::uint8_t {
  kRead = 0x00,
  kReadColumn = 0x05,
  kProgramConfirm = 0x10,
  kProgramPlane = 0x11,
  kProgramCache = 0x15,
  kReadConfirm = 0x30,
  kReadCache = 0x31,
  kReadCacheEnd = 0x3F,
  kErase = 0x60,
  kStatus = 0x70,
  kStatusEnhanced = 0x78,
  kProgram = 0x80,
  kProgramColumn = 0x85,
  kReadId = 0x90,
  kEraseConfirm = 0xD0,
  kErasePlane = 0xD1,
  kReadColumnConfirm = 0xE0,
  kReadParameterPage = 0xEC,
  kGetFeature = 0xEE,
  kSetFeature = 0xEF,
  kReset = 0xFF,
};

enum Feature : std::uint8_t { kTimingMode = 0x01, kSpecialRead = 0x89 };

enum StatusBit : std::uint8_t {
  kFailed = 0x01,
  kPreviousFailed = 0x02,
  kUnusedBits = 0x1C,
  kArrayReady = 0x20,
  kReady = 0x40,
  kWritable = 0x80,
};

}  // namespace veriflash::onfi
