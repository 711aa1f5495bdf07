// The ONFI parameter page, which parallel and serial NAND both use to describe themselves.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace veriflash {

struct ParameterPage {
  static constexpr std::size_t kBytes = 256;

  // Reads the first sound one of the copies in `copies`. If none is sound, it tries what most of
  // them say, bit by bit.
  static std::optional<ParameterPage> parse(std::span<const std::uint8_t> copies);

  std::uint16_t features = 0;
  std::uint16_t optional_commands = 0;
  std::string manufacturer;
  std::string model;
  std::uint8_t manufacturer_id = 0;
  std::uint32_t page_bytes = 0;
  std::uint32_t spare_bytes = 0;
  std::uint32_t pages_per_block = 0;
  std::uint32_t blocks_per_unit = 0;
  unsigned units = 0;
  unsigned row_cycles = 0;
  unsigned column_cycles = 0;
  unsigned programs_per_page = 0;
  unsigned ecc_bits = 0;
  std::uint16_t timing_modes = 0;
  std::uint16_t cache_timing_modes = 0;
  std::chrono::microseconds max_program{};
  std::chrono::microseconds max_erase{};
  std::chrono::microseconds max_read{};
  std::chrono::nanoseconds min_change_column{};  // tCCS
  std::uint8_t raw[kBytes] = {};                 // For the vendor's bytes, from 166 on.

  std::uint32_t blocks() const { return blocks_per_unit * units; }
};

}  // namespace veriflash
