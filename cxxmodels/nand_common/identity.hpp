// How a NAND describes itself: the ONFI parameter page and the unique ID.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>

#include "core/geometry.hpp"
#include "core/part_file.hpp"

namespace veriflash::nand_common {

using ParameterPage = std::array<std::uint8_t, 256>;

/// What the page repeats from other tables of a part file, so that the two always agree.
struct ParameterFacts {
  Geometry geometry;
  std::uint8_t manufacturer_id = 0;
  unsigned planes = 1;
  unsigned column_cycles = 0;  ///< 0 on SPI NAND,
  unsigned row_cycles = 0;     ///< like this.
  unsigned programs_per_page = 1;
  Time tPROG, tERASE, tR;  ///< Maxima.
  Time tCCS;
};

/// One copy, with its CRC. The model is the part's name; all else comes from `[parameter_page]`:
/// manufacturer, revision, features, optional_commands, endurance, first_blocks_endurance,
/// ecc_bits, plane_attributes, capacitance, timing_modes, cache_timing_modes, and vendor (from byte
/// 164). Any but the first may be left out, and is then zero.
ParameterPage parameter_page(const PartFile& file, const ParameterFacts& facts);

/// CRC-16 with the polynomial 8005h, from 4F4Eh, most significant bit first.
std::uint16_t onfi_crc(std::span<const std::uint8_t> bytes);

/// Sixteen copies of the ID, each followed by its complement.
using UniqueIdPage = std::array<std::uint8_t, 512>;
UniqueIdPage unique_id_page(const std::array<std::uint8_t, 16>& id);

}  // namespace veriflash::nand_common
