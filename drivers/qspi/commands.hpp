// The SPI NAND commands and feature registers that the driver uses.
#pragma once

#include <cstdint>

#include "drivers/qspi/controller.hpp"

namespace veriflash::qspi {

enum class Feature : std::uint8_t {
  interface = 0x60,
  protection = 0xA0,
  configuration = 0xB0,
  status = 0xC0,
};

constexpr std::uint8_t kSpiNorEn = 0x02;  // Interface

constexpr std::uint8_t kBlockProtect = 0x38;  // Protection

constexpr std::uint8_t kOtpEn = 0x40;  // Configuration
constexpr std::uint8_t kEccEn = 0x10;
constexpr std::uint8_t kCont = 0x04;
constexpr std::uint8_t kQe = 0x01;

constexpr std::uint8_t kCrbsy = 0x80;  // Status
constexpr std::uint8_t kEccStatus = 0x30;
constexpr std::uint8_t kEccUncorrectable = 0x20;
constexpr std::uint8_t kPFail = 0x08;
constexpr std::uint8_t kEFail = 0x04;
constexpr std::uint8_t kOip = 0x01;

namespace op {

constexpr Op with_row(std::uint8_t opcode, std::uint32_t row) {
  return {.opcode = opcode, .addr = row, .addr_bytes = 3};
}

constexpr Op kReset{.opcode = 0xFF};
constexpr Op kWriteEnable{.opcode = 0x06};
constexpr Op kReadId{.opcode = 0x9F, .dummy_clocks = 8};
constexpr Op kReadEccStatus{.opcode = 0x7C, .dummy_clocks = 8};
constexpr Op kCacheSequential{.opcode = 0x31};
constexpr Op kCacheEnd{.opcode = 0x3F};

constexpr Op page_read(std::uint32_t row) { return with_row(0x13, row); }
constexpr Op program_execute(std::uint32_t row) { return with_row(0x10, row); }
constexpr Op block_erase(std::uint32_t row) { return with_row(0xD8, row); }

constexpr Op get_feature(Feature feature) {
  return {.opcode = 0x0F, .addr = static_cast<std::uint32_t>(feature), .addr_bytes = 1};
}

// The value travels as a second address byte, which spares the stream.
constexpr Op set_feature(Feature feature, std::uint8_t value) {
  return {
      .opcode = 0x1F, .addr = static_cast<std::uint32_t>(feature) << 8 | value, .addr_bytes = 2};
}

// The shortest header for each width. With SPI_NOR_EN, 0Bh takes one more address byte.
constexpr Op read_from_cache(std::uint32_t column, unsigned lanes, bool nor_like = false) {
  if (lanes == 1) {
    return {.opcode = 0x0B, .addr = column, .addr_bytes = nor_like ? 3U : 2U, .dummy_clocks = 8};
  }
  return {.opcode = static_cast<std::uint8_t>(lanes == 2 ? 0xBB : 0xEB),
          .addr = column,
          .addr_bytes = 2,
          .addr_lanes = lanes,
          .dummy_clocks = 4,
          .data_lanes = lanes};
}

// There is no load on two lanes.
constexpr Op program_load(std::uint32_t column, unsigned lanes) {
  if (lanes == 4) return {.opcode = 0x32, .addr = column, .addr_bytes = 2, .data_lanes = 4};
  return {.opcode = 0x02, .addr = column, .addr_bytes = 2};
}

}  // namespace op
}  // namespace veriflash::qspi
